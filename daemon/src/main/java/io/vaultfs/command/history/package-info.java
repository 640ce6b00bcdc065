/**
 * The commands that show and restore earlier states of files.
 *
 * <p>May use {@code command}, {@code content}, {@code history}, {@code restore}, {@code
 * search.extract}, {@code search.index} and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.history;

import org.jspecify.annotations.NullMarked;
