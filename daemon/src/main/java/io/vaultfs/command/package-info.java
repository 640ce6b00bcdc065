/**
 * What commands are built from: finding the vault, reaching its daemon, and talking to the user.
 * The commands themselves are in the packages below, one class each. May use {@code control},
 * {@code daemon}, {@code fuse}, {@code host} and {@code search}, and {@code vault} with the
 * packages below it.
 */
@NullMarked
package io.vaultfs.command;

import org.jspecify.annotations.NullMarked;
