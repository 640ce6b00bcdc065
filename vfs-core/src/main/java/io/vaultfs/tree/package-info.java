/**
 * Inodes and directory entries, and POSIX on top of them: {@link io.vaultfs.tree.LiveVfs} for the
 * present and {@link io.vaultfs.tree.PastVfs} for a past state. It emits each {@link
 * io.vaultfs.tree.TreeChange}, and knows nothing else of versions or of other hosts. Owns the
 * tables {@code inodes}, {@code dentries}, {@code parents}, {@code hidden}, {@code tagged}, {@code
 * orphans} and {@code fragmented}.
 *
 * <p>May use {@code chunk}, {@code content}, {@code spi} and {@code store}.
 */
@NullMarked
package io.vaultfs.tree;

import org.jspecify.annotations.NullMarked;
