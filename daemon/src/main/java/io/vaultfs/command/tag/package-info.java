/**
 * The {@code tag} commands. May use {@code command}, and {@code vault} with the packages below it.
 */
@NullMarked
package io.vaultfs.command.tag;

import org.jspecify.annotations.NullMarked;
