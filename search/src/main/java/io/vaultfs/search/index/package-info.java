/**
 * The daemon's side of search: it follows the vault's commits, keeps the durable queue, feeds the
 * child process, and turns that one's hits into paths. {@link io.vaultfs.search.index.Index} is the
 * way in.
 */
@NullMarked
package io.vaultfs.search.index;

import org.jspecify.annotations.NullMarked;
