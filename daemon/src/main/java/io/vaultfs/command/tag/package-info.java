/** {@code vaultfs tag}. */
@NullMarked
package io.vaultfs.command.tag;

import org.jspecify.annotations.NullMarked;
