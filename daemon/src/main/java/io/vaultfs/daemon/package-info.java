/**
 * The process that has a vault open while it is mounted: its mounts, its log and its background
 * work. It runs commands through a handler that it is given. Uses {@code vault}, {@code search},
 * {@code fuse}, {@code control}, {@code host} and {@code ffi}.
 */
@NullMarked
package io.vaultfs.daemon;

import org.jspecify.annotations.NullMarked;
