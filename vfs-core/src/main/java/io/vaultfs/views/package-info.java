/**
 * The {@code .vault} folder of a mount: history as read-only files and folders, laid beside the
 * live tree by {@link io.vaultfs.views.MountedVfs}. Uses {@code history} and {@code tree}.
 */
@NullMarked
package io.vaultfs.views;

import org.jspecify.annotations.NullMarked;
