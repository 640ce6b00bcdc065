/**
 * The entry point: parses the command line, finds the vault, and runs the command here or in the
 * daemon. Uses {@code command}, {@code daemon}, {@code control}, {@code host} and {@code ffi}.
 */
@NullMarked
package io.vaultfs.cli;

import org.jspecify.annotations.NullMarked;
