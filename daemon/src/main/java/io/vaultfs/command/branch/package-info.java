/** {@code vaultfs branch}, {@code clone} and {@code watch}. */
@NullMarked
package io.vaultfs.command.branch;

import org.jspecify.annotations.NullMarked;
