/**
 * Small tools that know nothing of vaults: caches, threads, processes, files, and the fields of
 * encoded records.
 *
 * <p>May use {@code fs}.
 */
@NullMarked
package io.vaultfs.support;

import org.jspecify.annotations.NullMarked;
