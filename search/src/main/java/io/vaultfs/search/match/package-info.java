/**
 * Joins language and index: what a file's fields hold, what a query asks of them, and snippets.
 *
 * <p>May use {@code search.engine}, {@code search.extract}, {@code search.query}, {@code
 * search.sql} and {@code search.words}.
 */
@NullMarked
package io.vaultfs.search.match;

import org.jspecify.annotations.NullMarked;
