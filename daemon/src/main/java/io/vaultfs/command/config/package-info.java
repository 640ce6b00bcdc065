/** The {@code config} commands. Each first takes in what was edited by hand. */
@NullMarked
package io.vaultfs.command.config;

import org.jspecify.annotations.NullMarked;
