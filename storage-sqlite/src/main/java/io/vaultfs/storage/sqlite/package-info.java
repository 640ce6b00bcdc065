/**
 * A {@link io.vaultfs.spi.StorageBackend} on SQLite in WAL mode, one table per collection.
 *
 * <p>May use {@code spi}.
 */
@NullMarked
package io.vaultfs.storage.sqlite;

import org.jspecify.annotations.NullMarked;
