/**
 * The entry point: parses the command line, finds the vault, and runs the command here or in the
 * daemon. Uses {@code command} and the packages of commands below it.
 */
@NullMarked
package io.vaultfs.cli;

import org.jspecify.annotations.NullMarked;
