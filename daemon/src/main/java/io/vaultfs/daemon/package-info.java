/**
 * The process that has a vault open while it is mounted: its mounts, its log and its background
 * work. It runs commands through a handler that it is given. May use {@code control}, {@code ffi},
 * {@code fuse}, {@code host} and {@code search}, and {@code vault} with the packages below it.
 */
@NullMarked
package io.vaultfs.daemon;

import org.jspecify.annotations.NullMarked;
