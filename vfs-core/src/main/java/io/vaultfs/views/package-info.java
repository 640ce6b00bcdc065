/**
 * The {@code .vault} folder of a mount: history, tags and search as read-only folders, laid beside
 * the live tree by {@link io.vaultfs.views.MountedVfs}.
 *
 * <p>May use {@code content}, {@code history}, {@code settings}, {@code store}, {@code tags} and
 * {@code tree}.
 */
@NullMarked
package io.vaultfs.views;

import org.jspecify.annotations.NullMarked;
