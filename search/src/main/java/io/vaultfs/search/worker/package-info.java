/**
 * The child process that parses documents and holds the engine, and the daemon's handle on it. The
 * two talk over the child's standard streams. The child never opens the vault.
 *
 * <p>May use {@code search.engine}, {@code search.extract}, {@code search.match}, {@code
 * search.meaning}, {@code search.query} and {@code search.words}.
 */
@NullMarked
package io.vaultfs.search.worker;

import org.jspecify.annotations.NullMarked;
