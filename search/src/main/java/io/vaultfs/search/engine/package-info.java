/**
 * The inverted index, on tantivy or on SQLite's FTS5. It is given words and knows no language.
 *
 * <p>May use {@code search.sql}.
 */
@NullMarked
package io.vaultfs.search.engine;

import org.jspecify.annotations.NullMarked;
