/**
 * Seals: signed Merkle roots of the tree, each chained to the one before. The bytes that are hashed
 * and signed are in {@code docs/format.md}. Owns the tables {@code seals} and {@code sealed}.
 *
 * <p>May use {@code chunk}, {@code content}, {@code history}, {@code store} and {@code tree}.
 */
@NullMarked
package io.vaultfs.seal;

import org.jspecify.annotations.NullMarked;
