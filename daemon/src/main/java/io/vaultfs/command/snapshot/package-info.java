/**
 * The {@code snapshot} commands. May use {@code command} and {@code daemon}, and {@code vault} with
 * the packages below it.
 */
@NullMarked
package io.vaultfs.command.snapshot;

import org.jspecify.annotations.NullMarked;
