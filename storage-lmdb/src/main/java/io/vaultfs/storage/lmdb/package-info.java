/**
 * The default {@link io.vaultfs.spi.StorageBackend}: one LMDB file, one database per collection.
 *
 * <p>May use {@code spi}.
 */
@NullMarked
package io.vaultfs.storage.lmdb;

import org.jspecify.annotations.NullMarked;
