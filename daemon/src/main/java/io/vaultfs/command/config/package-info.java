/**
 * The {@code config} commands. Each first takes in what was edited by hand.
 *
 * <p>May use {@code command}, {@code settings} and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.config;

import org.jspecify.annotations.NullMarked;
