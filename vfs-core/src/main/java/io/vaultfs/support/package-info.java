/** Small tools that know nothing of vaults: caches, threads, processes, files. Uses {@code fs}. */
@NullMarked
package io.vaultfs.support;

import org.jspecify.annotations.NullMarked;
