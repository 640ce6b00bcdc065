/**
 * Sets up right-click actions in Thunar, Nautilus and Dolphin. They all run {@code vaultfs-action}.
 *
 * <p>May use only the packages that all may.
 */
@NullMarked
package io.vaultfs.desktop;

import org.jspecify.annotations.NullMarked;
