/**
 * Typed tables over a backend: keys, transactions on a batch in memory, the {@link
 * io.vaultfs.store.Committer} that makes a batch durable, and reading as of an earlier commit.
 * Knows nothing of files. Owns the tables {@code counters}, {@code history}, {@code sessions} and
 * {@code receipts}.
 *
 * <p>May use {@code spi}.
 */
@NullMarked
package io.vaultfs.store;

import org.jspecify.annotations.NullMarked;
