/**
 * The {@code tag} commands.
 *
 * <p>May use {@code command}, {@code tags} and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.tag;

import org.jspecify.annotations.NullMarked;
