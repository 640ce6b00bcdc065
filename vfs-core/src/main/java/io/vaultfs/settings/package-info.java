/**
 * What users can set, and the file in the vault that holds it.
 *
 * <p>May use only the packages that all may.
 */
@NullMarked
package io.vaultfs.settings;

import org.jspecify.annotations.NullMarked;
