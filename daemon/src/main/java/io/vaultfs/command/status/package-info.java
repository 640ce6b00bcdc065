/** The commands that tell how a vault is doing, and {@code sync}. */
@NullMarked
package io.vaultfs.command.status;

import org.jspecify.annotations.NullMarked;
