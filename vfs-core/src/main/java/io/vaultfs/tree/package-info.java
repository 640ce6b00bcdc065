/**
 * Inodes, directory entries and the parent index, and POSIX on top of them: {@link
 * io.vaultfs.tree.LiveVfs} for the present and {@link io.vaultfs.tree.PastVfs} for an earlier
 * commit. It tells a {@link io.vaultfs.tree.Chronicle} of saves and name changes, and knows nothing
 * else of versions. Uses {@code content}, {@code cluster} and {@code store}.
 */
@NullMarked
package io.vaultfs.tree;

import org.jspecify.annotations.NullMarked;
