/**
 * Tags and metadata as commands see them. Both are extended attributes, and the tree keeps the
 * index of tags. Owns the table {@code colors}.
 *
 * <p>May use {@code store} and {@code tree}.
 */
@NullMarked
package io.vaultfs.tags;

import org.jspecify.annotations.NullMarked;
