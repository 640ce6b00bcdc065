/**
 * Gives space back and accounts for it: pruning, purging, collecting, repacking and merging
 * extents, all beside running writers. Owns the tables {@code retired} and {@code purging}.
 *
 * <p>May use {@code chunk}, {@code content}, {@code history}, {@code settings}, {@code source},
 * {@code spi}, {@code store} and {@code tree}.
 */
@NullMarked
package io.vaultfs.maintenance;

import org.jspecify.annotations.NullMarked;
