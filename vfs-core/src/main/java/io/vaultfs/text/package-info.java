/**
 * Times, ages and sizes as people write and read them.
 *
 * <p>May use {@code fs}.
 */
@NullMarked
package io.vaultfs.text;

import org.jspecify.annotations.NullMarked;
