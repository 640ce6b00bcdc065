/**
 * The {@code source} commands, which bring outside folders into a vault.
 *
 * <p>May use {@code command}, {@code source} and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.source;

import org.jspecify.annotations.NullMarked;
