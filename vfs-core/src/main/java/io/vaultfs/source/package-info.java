/**
 * Brings outside folders into the vault, and remembers what it has brought. Owns the tables {@code
 * sources}, {@code manifests} and {@code held}.
 *
 * <p>May use {@code chunk}, {@code content}, {@code spi}, {@code store} and {@code tree}.
 */
@NullMarked
package io.vaultfs.source;

import org.jspecify.annotations.NullMarked;
