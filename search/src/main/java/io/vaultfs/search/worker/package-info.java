/**
 * The child process that parses documents and holds the engine, and the daemon's handle on it. The
 * two talk over the child's standard streams. The child never opens the vault.
 */
@NullMarked
package io.vaultfs.search.worker;

import org.jspecify.annotations.NullMarked;
