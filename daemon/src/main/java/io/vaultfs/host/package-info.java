/**
 * The Linux machine as plain Java can see it: the mount table, paths as bytes, and other programs.
 * It loads no native code, so a short command stays quick. May use only what every package may:
 * {@code fs}, {@code support} and {@code text}.
 */
@NullMarked
package io.vaultfs.host;

import org.jspecify.annotations.NullMarked;
