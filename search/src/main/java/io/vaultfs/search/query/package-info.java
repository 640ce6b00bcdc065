/**
 * What users type into a search, as data.
 *
 * <p>May use {@code feed}, {@code search.words} and {@code tags}.
 */
@NullMarked
package io.vaultfs.search.query;

import org.jspecify.annotations.NullMarked;
