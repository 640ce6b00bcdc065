/** The commands for a bad day, and for before one: fsck, backup, migrate, seal and verify. */
@NullMarked
package io.vaultfs.command.safety;

import org.jspecify.annotations.NullMarked;
