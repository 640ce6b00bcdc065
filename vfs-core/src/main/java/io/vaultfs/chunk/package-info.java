/**
 * Byte strings stored once under their SHA-256: the pack format, compression, the index from hash
 * to place, and the guard that lets collection run beside writers. Owns the packs and the table
 * {@code chunks}.
 *
 * <p>May use {@code spi} and {@code store}.
 */
@NullMarked
package io.vaultfs.chunk;

import org.jspecify.annotations.NullMarked;
