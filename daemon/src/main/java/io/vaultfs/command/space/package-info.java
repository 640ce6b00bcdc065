/**
 * The commands that give space back to the disk.
 *
 * <p>May use {@code command}, {@code history}, {@code maintenance}, {@code seal}, {@code settings}
 * and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.space;

import org.jspecify.annotations.NullMarked;
