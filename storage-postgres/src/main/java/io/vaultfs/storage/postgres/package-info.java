/**
 * {@link io.vaultfs.spi.SharedBackend} on PostgreSQL. Its tables and functions are in schema.sql.
 *
 * <p>May use {@code spi}.
 */
@NullMarked
package io.vaultfs.storage.postgres;

import org.jspecify.annotations.NullMarked;
