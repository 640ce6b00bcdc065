/**
 * The {@code branch} commands, {@code clone} and {@code watch}.
 *
 * <p>May use {@code command}, {@code command.snapshot}, {@code control}, {@code daemon}, {@code
 * history}, {@code maintenance}, {@code merge}, {@code restore}, {@code store}, {@code tree} and
 * {@code vault}.
 */
@NullMarked
package io.vaultfs.command.branch;

import org.jspecify.annotations.NullMarked;
