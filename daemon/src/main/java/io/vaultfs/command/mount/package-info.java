/**
 * The commands that make, join, mount and unmount vaults.
 *
 * <p>May use {@code command}, {@code control}, {@code daemon}, {@code ffi}, {@code history}, {@code
 * host} and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.mount;

import org.jspecify.annotations.NullMarked;
