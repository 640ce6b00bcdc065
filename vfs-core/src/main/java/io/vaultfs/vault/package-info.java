/**
 * Where a Java program starts: {@link io.vaultfs.vault.Vault} creates, opens and copies a vault's
 * folder, and puts the other packages together.
 *
 * <p>May use {@code check}, {@code chunk}, {@code cluster}, {@code content}, {@code feed}, {@code
 * history}, {@code maintenance}, {@code merge}, {@code restore}, {@code seal}, {@code settings},
 * {@code source}, {@code spi}, {@code store}, {@code tags}, {@code tree}, {@code upgrade}, {@code
 * upkeep} and {@code views}.
 */
@NullMarked
package io.vaultfs.vault;

import org.jspecify.annotations.NullMarked;
