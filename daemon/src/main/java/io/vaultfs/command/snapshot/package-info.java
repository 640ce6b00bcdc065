/**
 * The {@code snapshot} commands.
 *
 * <p>May use {@code command}, {@code daemon}, {@code history}, {@code restore}, {@code seal},
 * {@code store} and {@code vault}.
 */
@NullMarked
package io.vaultfs.command.snapshot;

import org.jspecify.annotations.NullMarked;
