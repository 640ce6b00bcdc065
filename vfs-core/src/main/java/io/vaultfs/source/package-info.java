/**
 * Brings outside folders into the vault, and remembers what it has brought. Uses {@code history},
 * {@code tree}, and the {@code Connector} SPI.
 */
@NullMarked
package io.vaultfs.source;

import org.jspecify.annotations.NullMarked;
