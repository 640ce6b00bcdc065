/**
 * The vault's format number, and the steps from each format to the next. No other package reads the
 * number.
 *
 * <p>May use {@code spi}, {@code store} and {@code tree}.
 */
@NullMarked
package io.vaultfs.upgrade;

import org.jspecify.annotations.NullMarked;
