/**
 * {@link io.vaultfs.spi.SharedBackend} on PostgreSQL. Its tables and functions are in schema.sql.
 */
@NullMarked
package io.vaultfs.storage.postgres;

import org.jspecify.annotations.NullMarked;
