/**
 * {@code fsck}: finds what is wrong with a vault, and mends what can be. Owns the table {@code
 * repaired}. It sees other packages' records through their queries and {@link
 * io.vaultfs.check.Schema}.
 *
 * <p>May use {@code chunk}, {@code content}, {@code history}, {@code maintenance}, {@code seal},
 * {@code source}, {@code spi}, {@code store}, {@code tags} and {@code tree}.
 */
@NullMarked
package io.vaultfs.check;

import org.jspecify.annotations.NullMarked;
