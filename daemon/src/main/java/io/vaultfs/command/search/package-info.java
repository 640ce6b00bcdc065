/** {@code vaultfs search} and {@code vaultfs index}. */
@NullMarked
package io.vaultfs.command.search;

import org.jspecify.annotations.NullMarked;
