/** Native memory, callbacks and the C library, on the JNR runtime. Uses {@code fs}. */
@NullMarked
package io.vaultfs.ffi;

import org.jspecify.annotations.NullMarked;
