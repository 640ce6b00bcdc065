package io.vaultfs.check;

import io.vaultfs.fs.VaultPath;
import org.jspecify.annotations.Nullable;

/**
 * A file that a fault hits.
 *
 * @param path null if no path leads to it
 * @param snapshot the snapshot in which it has that path, if that is where it is hit
 */
public record Affected(
    @Nullable VaultPath path,
    Where where,
    @Nullable Long version,
    @Nullable String snapshot,
    @Nullable String branch) {
  /** In the main tree. */
  Affected(
      @Nullable VaultPath path, Where where, @Nullable Long version, @Nullable String snapshot) {
    this(path, where, version, snapshot, null);
  }

  Affected onBranch(@Nullable String name) {
    return new Affected(path, where, version, snapshot, name);
  }

  /** Which state of the file is hit. */
  public enum Where {
    LIVE,
    VERSION,
    DELETED,
    SNAPSHOT,
    /** A past state of the tree that no snapshot keeps. */
    PAST
  }

  static Affected at(@Nullable VaultPath path, Where where) {
    return new Affected(path, where, null, null);
  }
}
