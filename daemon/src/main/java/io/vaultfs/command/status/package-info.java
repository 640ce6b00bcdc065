/**
 * The commands that tell how a vault is doing, and {@code sync}. May use {@code command}, {@code
 * daemon}, {@code doctor}, {@code fuse}, {@code host} and {@code search}, and {@code vault} with
 * the packages below it.
 */
@NullMarked
package io.vaultfs.command.status;

import org.jspecify.annotations.NullMarked;
