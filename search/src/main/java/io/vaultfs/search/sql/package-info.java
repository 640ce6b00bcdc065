/** A thin layer over JDBC for the SQLite files of the index. */
@NullMarked
package io.vaultfs.search.sql;

import org.jspecify.annotations.NullMarked;
