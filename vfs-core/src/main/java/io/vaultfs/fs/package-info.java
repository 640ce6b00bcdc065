/**
 * The file system as its callers see it: {@link io.vaultfs.fs.Vfs}, the values it speaks in, and
 * the one exception it throws. All of it is promised API.
 *
 * <p>May use no other package.
 */
@NullMarked
package io.vaultfs.fs;

import org.jspecify.annotations.NullMarked;
