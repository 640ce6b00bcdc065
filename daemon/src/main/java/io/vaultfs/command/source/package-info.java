/** {@code vaultfs source}. */
@NullMarked
package io.vaultfs.command.source;

import org.jspecify.annotations.NullMarked;
