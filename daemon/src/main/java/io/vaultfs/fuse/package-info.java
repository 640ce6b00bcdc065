/**
 * What both FUSE adapters share: the request loop, the life of a mount, error numbers, C structs
 * and the operations that differ only in how they are addressed.
 *
 * <p>May use {@code ffi} and {@code host}.
 */
@NullMarked
package io.vaultfs.fuse;

import org.jspecify.annotations.NullMarked;
