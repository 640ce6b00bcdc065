/** What users type into a search, as data. Uses nothing else of the search. */
@NullMarked
package io.vaultfs.search.query;

import org.jspecify.annotations.NullMarked;
