/**
 * Gets the text out of files. Only {@code Kind} and {@code PlainText} run in the daemon.
 *
 * <p>May use only the packages that all may.
 */
@NullMarked
package io.vaultfs.search.extract;

import org.jspecify.annotations.NullMarked;
