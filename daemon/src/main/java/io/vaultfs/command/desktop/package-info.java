/** {@code vaultfs desktop}. */
@NullMarked
package io.vaultfs.command.desktop;

import org.jspecify.annotations.NullMarked;
