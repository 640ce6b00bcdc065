/**
 * The Linux machine as plain Java can see it: the mount table, paths as bytes, and other programs.
 * It loads no native code, so a short command stays quick. Uses {@code fs}.
 */
@NullMarked
package io.vaultfs.host;

import org.jspecify.annotations.NullMarked;
