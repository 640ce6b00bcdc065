/**
 * The commands that give space back to the disk. May use {@code command}, and {@code vault} with
 * the packages below it.
 */
@NullMarked
package io.vaultfs.command.space;

import org.jspecify.annotations.NullMarked;
