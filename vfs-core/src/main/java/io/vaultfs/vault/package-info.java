/**
 * Where a Java program starts: {@link io.vaultfs.vault.Vault} creates and opens a vault's folder
 * and puts the other packages together.
 */
@NullMarked
package io.vaultfs.vault;

import org.jspecify.annotations.NullMarked;
