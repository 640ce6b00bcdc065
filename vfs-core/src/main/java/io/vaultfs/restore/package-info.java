/**
 * Brings the past back into the live tree: files, folders, or all of it. Whatever that replaces
 * becomes history in turn. Uses {@code history} and {@code tree}.
 */
@NullMarked
package io.vaultfs.restore;

import org.jspecify.annotations.NullMarked;
