/**
 * The connector for folders of this machine. It calls libc, as the JDK cannot read every name.
 *
 * <p>May use {@code ffi}, {@code host} and {@code spi}.
 */
@NullMarked
package io.vaultfs.connector;

import org.jspecify.annotations.NullMarked;
