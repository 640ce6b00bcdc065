/** The commands that give space back to the disk. */
@NullMarked
package io.vaultfs.command.space;

import org.jspecify.annotations.NullMarked;
