/**
 * The libfuse3 adapter: the inode-level API, with long-lived kernel caches that are kept right by
 * invalidation. May use {@code fuse} and {@code ffi}.
 */
@NullMarked
package io.vaultfs.fuse.lowlevel;

import org.jspecify.annotations.NullMarked;
