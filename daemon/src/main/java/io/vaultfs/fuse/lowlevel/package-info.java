/**
 * The libfuse3 adapter: the inode-level API, with long-lived kernel caches that are kept right by
 * invalidation.
 *
 * <p>May use {@code ffi} and {@code fuse}.
 */
@NullMarked
package io.vaultfs.fuse.lowlevel;

import org.jspecify.annotations.NullMarked;
