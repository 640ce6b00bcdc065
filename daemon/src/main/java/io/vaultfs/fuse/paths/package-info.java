/**
 * The jnr-fuse adapter: libfuse 2's path API, for machines without libfuse3. It takes the structs
 * from jnr-fuse but registers callbacks of its own, which keep names as bytes.
 *
 * <p>May use {@code ffi} and {@code fuse}.
 */
@NullMarked
package io.vaultfs.fuse.paths;

import org.jspecify.annotations.NullMarked;
