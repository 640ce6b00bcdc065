/**
 * What commands are built from: finding the vault, reaching its daemon, and talking to the user.
 * The commands themselves are in the packages below, one class each.
 */
@NullMarked
package io.vaultfs.command;

import org.jspecify.annotations.NullMarked;
