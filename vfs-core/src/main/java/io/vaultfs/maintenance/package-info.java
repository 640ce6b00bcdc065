/**
 * Gives space back and accounts for it: pruning, purging, collecting, repacking and merging
 * extents, all beside running writers. Uses {@code history}, {@code tree}, {@code content} and
 * {@code chunk}.
 */
@NullMarked
package io.vaultfs.maintenance;

import org.jspecify.annotations.NullMarked;
