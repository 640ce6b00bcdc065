/**
 * The commands that check, copy and seal a vault: fsck, backup, migrate, adopt, seal and verify.
 * May use {@code command}, {@code host} and {@code search}, and {@code vault} with the packages
 * below it.
 */
@NullMarked
package io.vaultfs.command.safety;

import org.jspecify.annotations.NullMarked;
