/**
 * Sets up right-click actions in Thunar, Nautilus and Dolphin. They all run {@code vaultfs-action}.
 */
@NullMarked
package io.vaultfs.desktop;

import org.jspecify.annotations.NullMarked;
