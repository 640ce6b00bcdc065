/** Joins language and index: what a file's fields hold, what a query asks of them, and snippets. */
@NullMarked
package io.vaultfs.search.match;

import org.jspecify.annotations.NullMarked;
