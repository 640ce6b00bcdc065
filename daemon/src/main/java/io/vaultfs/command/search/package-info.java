/**
 * The commands that search, and that show and mend the index. May use {@code command} and {@code
 * search}, and {@code vault} with the packages below it.
 */
@NullMarked
package io.vaultfs.command.search;

import org.jspecify.annotations.NullMarked;
