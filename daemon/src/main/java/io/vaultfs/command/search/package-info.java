/**
 * The commands that search, and that show and mend the index.
 *
 * <p>May use {@code command}, {@code history}, {@code search.index}, {@code search.match} and
 * {@code search.query}.
 */
@NullMarked
package io.vaultfs.command.search;

import org.jspecify.annotations.NullMarked;
