/**
 * The Linux machine as plain Java can see it: the mount table, paths as bytes, and other programs.
 * It loads no native code, so a short command stays quick.
 *
 * <p>May use only the packages that all may.
 */
@NullMarked
package io.vaultfs.host;

import org.jspecify.annotations.NullMarked;
