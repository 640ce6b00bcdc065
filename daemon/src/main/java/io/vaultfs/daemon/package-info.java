/**
 * The process that has a vault open while it is mounted: its mounts, its log and its background
 * work. It runs commands through a handler that it is given.
 *
 * <p>May use {@code control}, {@code ffi}, {@code fuse}, {@code fuse.lowlevel}, {@code fuse.paths},
 * {@code history}, {@code host}, {@code search.index}, {@code settings}, {@code source}, {@code
 * spi}, {@code store}, {@code upkeep} and {@code vault}.
 */
@NullMarked
package io.vaultfs.daemon;

import org.jspecify.annotations.NullMarked;
