/**
 * The entry point: parses the command line, finds the vault, and runs the command here or in the
 * daemon.
 *
 * <p>May use {@code command}, {@code command.mount}, {@code control}, {@code daemon}, {@code ffi},
 * {@code host}, {@code settings} and {@code vault}.
 */
@NullMarked
package io.vaultfs.cli;

import org.jspecify.annotations.NullMarked;
