/**
 * Brings outside folders into the vault, and remembers what it has brought. Uses {@code history},
 * {@code tree}, {@code content}, {@code chunk}, {@code cluster}, {@code store} and {@code spi}.
 */
@NullMarked
package io.vaultfs.source;

import org.jspecify.annotations.NullMarked;
