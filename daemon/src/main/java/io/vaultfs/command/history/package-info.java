/**
 * The commands that show and restore earlier states of files. May use {@code command} and {@code
 * search}, and {@code vault} with the packages below it.
 */
@NullMarked
package io.vaultfs.command.history;

import org.jspecify.annotations.NullMarked;
