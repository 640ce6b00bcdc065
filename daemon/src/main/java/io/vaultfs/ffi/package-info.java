/**
 * Native memory, callbacks and the C library, on the JNR runtime. May use only what every package
 * may: {@code fs}, {@code support} and {@code text}.
 */
@NullMarked
package io.vaultfs.ffi;

import org.jspecify.annotations.NullMarked;
