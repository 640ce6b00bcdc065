/**
 * Cuts text into words and brings them into the forms that the index holds. Documents, queries and
 * snippets all go through it, so they agree on every engine.
 *
 * <p>May use only the packages that all may.
 */
@NullMarked
package io.vaultfs.search.words;

import org.jspecify.annotations.NullMarked;
