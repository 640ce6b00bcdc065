/**
 * The vault's format number, and the steps from each format to the next. No other package reads the
 * number. Uses {@code tree}, {@code store} and {@code spi}.
 */
@NullMarked
package io.vaultfs.migration;

import org.jspecify.annotations.NullMarked;
