/**
 * The commands that make, join, mount and unmount vaults. May use {@code command}, {@code control},
 * {@code daemon}, {@code ffi}, {@code fuse} and {@code host}, and {@code vault} with the packages
 * below it.
 */
@NullMarked
package io.vaultfs.command.mount;

import org.jspecify.annotations.NullMarked;
