/**
 * Looks for what would keep a vault from being mounted or used on this machine. It changes nothing.
 * May use {@code daemon}, {@code ffi}, {@code fuse}, {@code host}, {@code settings}, {@code store}
 * and {@code vault}.
 */
@NullMarked
package io.vaultfs.doctor;

import org.jspecify.annotations.NullMarked;
