/**
 * What a vault needs from the place it is stored in: a {@link io.vaultfs.spi.StorageBackend} for
 * records and a {@link io.vaultfs.spi.PackStore} for content. Both fail with {@link
 * io.vaultfs.fs.VfsException}. All of it is promised API.
 *
 * <p>May use only the packages that all may.
 */
@NullMarked
package io.vaultfs.spi;

import org.jspecify.annotations.NullMarked;
