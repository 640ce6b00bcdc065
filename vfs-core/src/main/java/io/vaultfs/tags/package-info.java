/**
 * Tags and metadata as commands see them. Both are extended attributes, and the tree keeps the
 * index of tags. Uses {@code tree}.
 */
@NullMarked
package io.vaultfs.tags;

import org.jspecify.annotations.NullMarked;
