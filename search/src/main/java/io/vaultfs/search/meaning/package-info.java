/**
 * Search by meaning: passages, the model that embeds them, the cache of embeddings, and the graph
 * of vectors. All but the cache runs in the child process only.
 *
 * <p>May use {@code chunk} and {@code search.sql}.
 */
@NullMarked
package io.vaultfs.search.meaning;

import org.jspecify.annotations.NullMarked;
