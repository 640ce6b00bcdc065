/** Gets the text out of files. Only {@code Kind} and {@code PlainText} run in the daemon. */
@NullMarked
package io.vaultfs.search.extract;

import org.jspecify.annotations.NullMarked;
