/**
 * The commands that tell how a vault is doing, and {@code sync}.
 *
 * <p>May use {@code cluster}, {@code command}, {@code daemon}, {@code doctor}, {@code fuse}, {@code
 * history}, {@code host}, {@code maintenance}, {@code search.index}, {@code store}, {@code upkeep}
 * and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.status;

import org.jspecify.annotations.NullMarked;
