/**
 * What commands are built from: finding the vault, reaching its daemon, and talking to the user.
 * The commands themselves are in the packages below, one class each.
 *
 * <p>May use {@code chunk}, {@code control}, {@code daemon}, {@code fuse}, {@code history}, {@code
 * host}, {@code search.index}, {@code store}, {@code vault} and {@code views}.
 */
@NullMarked
package io.vaultfs.command;

import org.jspecify.annotations.NullMarked;
