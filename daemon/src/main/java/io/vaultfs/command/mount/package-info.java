/** The commands that make, mount and unmount vaults. */
@NullMarked
package io.vaultfs.command.mount;

import org.jspecify.annotations.NullMarked;
