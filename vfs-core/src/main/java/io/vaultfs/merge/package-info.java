/**
 * Merges a branch into its parent, file by file. Uses {@code restore} to write the outcome, {@code
 * history} and {@code tree}.
 */
@NullMarked
package io.vaultfs.merge;

import org.jspecify.annotations.NullMarked;
