/**
 * The commands that check, copy and seal a vault: fsck, backup, migrate, adopt, seal and verify.
 *
 * <p>May use {@code check}, {@code chunk}, {@code command}, {@code command.snapshot}, {@code host},
 * {@code seal}, {@code search.index} and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.safety;

import org.jspecify.annotations.NullMarked;
