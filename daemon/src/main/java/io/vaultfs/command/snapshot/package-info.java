/** The {@code snapshot} commands. */
@NullMarked
package io.vaultfs.command.snapshot;

import org.jspecify.annotations.NullMarked;
