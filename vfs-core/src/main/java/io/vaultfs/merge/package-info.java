/**
 * Merges a branch into its parent, file by file.
 *
 * <p>May use {@code content}, {@code history}, {@code restore}, {@code store} and {@code tree}.
 */
@NullMarked
package io.vaultfs.merge;

import org.jspecify.annotations.NullMarked;
