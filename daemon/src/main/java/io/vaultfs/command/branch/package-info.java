/**
 * The {@code branch} commands, {@code clone} and {@code watch}. May use {@code command}, {@code
 * control} and {@code daemon}, and {@code vault} with the packages below it.
 */
@NullMarked
package io.vaultfs.command.branch;

import org.jspecify.annotations.NullMarked;
