/** The commands that show and restore earlier states of files. */
@NullMarked
package io.vaultfs.command.history;

import org.jspecify.annotations.NullMarked;
