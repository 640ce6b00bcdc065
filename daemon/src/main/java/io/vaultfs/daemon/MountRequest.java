package io.vaultfs.daemon;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to mount, and where.
 *
 * @param adapter a name from {@link Adapters#NAMES}
 * @param snapshot the snapshot to show, or null for the live tree of the branch
 * @param options checked by {@link MountOptions}
 */
public record MountRequest(
    Path point, String adapter, String branch, @Nullable String snapshot, List<String> options) {
  public boolean isReadOnly() {
    return snapshot != null || options.contains("ro");
  }
}
