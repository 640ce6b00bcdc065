package io.vaultfs.merge;

import io.vaultfs.fs.VaultPath;

/** A place where the two sides cannot both have their way. */
public record Conflict(Kind kind, VaultPath path) {
  /** What the two did. */
  public enum Kind {
    BOTH_CHANGED,
    BOTH_MOVED,
    CHANGED_AND_DELETED,
    SAME_NAME,
    /** Each moved a folder into the other. */
    CYCLE
  }
}
