/**
 * The bytes of files. A {@link io.vaultfs.content.Content} is an immutable value: a tree of extents
 * stored by hash, or edits in memory that become such a tree when a commit needs it. Knows nothing
 * of inodes. Uses {@code chunk} and {@code store}.
 */
@NullMarked
package io.vaultfs.content;

import org.jspecify.annotations.NullMarked;
