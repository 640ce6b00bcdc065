/**
 * A thin layer over JDBC for the SQLite files of the index.
 *
 * <p>May use only the packages that all may.
 */
@NullMarked
package io.vaultfs.search.sql;

import org.jspecify.annotations.NullMarked;
