/**
 * {@code fsck}: finds what is wrong with a vault, and mends what can be. Uses {@code maintenance},
 * {@code history}, {@code tree} and all below them.
 */
@NullMarked
package io.vaultfs.check;

import org.jspecify.annotations.NullMarked;
