/**
 * The {@code desktop} commands, which set up file managers.
 *
 * <p>May use {@code command}, {@code desktop} and {@code host}.
 */
@NullMarked
package io.vaultfs.command.desktop;

import org.jspecify.annotations.NullMarked;
