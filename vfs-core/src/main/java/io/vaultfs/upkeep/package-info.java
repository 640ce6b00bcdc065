/**
 * The work that a mount does unasked, and when it has to wait.
 *
 * <p>May use {@code check}, {@code history}, {@code maintenance}, {@code settings} and {@code
 * store}.
 */
@NullMarked
package io.vaultfs.upkeep;

import org.jspecify.annotations.NullMarked;
