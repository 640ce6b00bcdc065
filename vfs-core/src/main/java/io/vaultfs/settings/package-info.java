/** What users can set, and the file in the vault that holds it. Uses {@code text}. */
@NullMarked
package io.vaultfs.settings;

import org.jspecify.annotations.NullMarked;
