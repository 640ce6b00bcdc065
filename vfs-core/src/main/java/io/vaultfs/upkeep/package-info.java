/**
 * The work that a mount does unasked, and when it has to wait. It uses {@code maintenance} for the
 * work and {@code check} to see that the vault is sound.
 */
@NullMarked
package io.vaultfs.upkeep;

import org.jspecify.annotations.NullMarked;
