/**
 * The {@code meta} commands, for keys and values on files.
 *
 * <p>May use {@code command}, {@code tags} and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.meta;

import org.jspecify.annotations.NullMarked;
