/**
 * Byte strings stored once under their SHA-256: the pack format, compression, the index from hash
 * to place, and the guard that lets collection run beside writers. Uses {@code cluster}, {@code
 * store} and {@code spi}.
 */
@NullMarked
package io.vaultfs.chunk;

import org.jspecify.annotations.NullMarked;
