/**
 * Looks for what would keep a vault from being mounted or used on this machine. It changes nothing.
 * *
 *
 * <p>May use {@code daemon}, {@code ffi}, {@code fuse}, {@code host}, {@code settings} and {@code
 * vault}.
 */
@NullMarked
package io.vaultfs.doctor;

import org.jspecify.annotations.NullMarked;
