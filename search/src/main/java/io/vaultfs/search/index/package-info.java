/**
 * The daemon's side of search: it follows the vault's commits, keeps the durable queue, feeds the
 * child process, and turns that one's hits into paths. {@link io.vaultfs.search.index.Index} is the
 * way in.
 *
 * <p>May use {@code chunk}, {@code content}, {@code feed}, {@code history}, {@code maintenance},
 * {@code search.engine}, {@code search.extract}, {@code search.match}, {@code search.meaning},
 * {@code search.query}, {@code search.sql}, {@code search.worker}, {@code settings}, {@code store},
 * {@code vault} and {@code views}.
 */
@NullMarked
package io.vaultfs.search.index;

import org.jspecify.annotations.NullMarked;
