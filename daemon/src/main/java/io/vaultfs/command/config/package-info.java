/**
 * The {@code config} commands. Each first takes in what was edited by hand. May use {@code
 * command}, and {@code vault} with the packages below it.
 */
@NullMarked
package io.vaultfs.command.config;

import org.jspecify.annotations.NullMarked;
