/**
 * The {@code source} commands, which bring outside folders into a vault. May use {@code command},
 * and {@code vault} with the packages below it.
 */
@NullMarked
package io.vaultfs.command.source;

import org.jspecify.annotations.NullMarked;
