/**
 * Seals: signed Merkle roots of the tree, each chained to the one before. Uses {@code history} and
 * {@code tree}. The bytes that are hashed and signed are in {@code docs/format.md}.
 */
@NullMarked
package io.vaultfs.seal;

import org.jspecify.annotations.NullMarked;
