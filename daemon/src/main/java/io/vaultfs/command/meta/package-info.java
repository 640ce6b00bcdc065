/** {@code vaultfs meta}. */
@NullMarked
package io.vaultfs.command.meta;

import org.jspecify.annotations.NullMarked;
