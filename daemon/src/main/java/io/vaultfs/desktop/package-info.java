/**
 * Sets up right-click actions in Thunar, Nautilus and Dolphin. They all run {@code vaultfs-action}.
 * May use only what every package may: {@code fs}, {@code support} and {@code text}.
 */
@NullMarked
package io.vaultfs.desktop;

import org.jspecify.annotations.NullMarked;
