/**
 * The {@code meta} commands, for keys and values on files. May use {@code command}, and {@code
 * vault} with the packages below it.
 */
@NullMarked
package io.vaultfs.command.meta;

import org.jspecify.annotations.NullMarked;
