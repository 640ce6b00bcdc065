/**
 * Native memory, callbacks and the C library, on the JNR runtime.
 *
 * <p>May use only the packages that all may.
 */
@NullMarked
package io.vaultfs.ffi;

import org.jspecify.annotations.NullMarked;
