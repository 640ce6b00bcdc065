/**
 * Gives space back and accounts for it: pruning, purging, collecting, repacking and merging
 * extents, all beside running writers. Uses {@code source}, {@code history}, {@code tree}, {@code
 * content}, {@code chunk}, {@code cluster}, {@code store} and {@code settings}.
 */
@NullMarked
package io.vaultfs.maintenance;

import org.jspecify.annotations.NullMarked;
