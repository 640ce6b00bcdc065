/**
 * {@code fsck}: finds what is wrong with a vault, and mends what can be. Uses {@code maintenance},
 * {@code seal}, {@code source}, {@code tags}, {@code history}, {@code tree}, {@code chunk} and
 * {@code store}.
 */
@NullMarked
package io.vaultfs.check;

import org.jspecify.annotations.NullMarked;
