/**
 * Typed tables over a backend: keys, Kryo values, transactions on an in-memory batch, the commits
 * that make batches durable, and reading as of an earlier commit. On a shared backend each
 * transaction is a commit. Knows nothing of files. Uses {@code spi}.
 */
@NullMarked
package io.vaultfs.store;

import org.jspecify.annotations.NullMarked;
