/**
 * Brings the past back into the live tree: files, folders, or all of it. Whatever that replaces
 * becomes history in turn.
 *
 * <p>May use {@code content}, {@code history}, {@code store} and {@code tree}.
 */
@NullMarked
package io.vaultfs.restore;

import org.jspecify.annotations.NullMarked;
