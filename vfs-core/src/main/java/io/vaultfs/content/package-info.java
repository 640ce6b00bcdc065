/**
 * The bytes of files. A {@link io.vaultfs.content.Content} is an immutable value: extents stored by
 * hash, or edits in memory that become such extents when a commit needs them. Knows nothing of
 * inodes.
 *
 * <p>May use {@code chunk} and {@code store}.
 */
@NullMarked
package io.vaultfs.content;

import org.jspecify.annotations.NullMarked;
