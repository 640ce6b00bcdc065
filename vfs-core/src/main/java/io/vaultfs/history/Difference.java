package io.vaultfs.history;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import org.jspecify.annotations.Nullable;

/**
 * One way in which two states of the tree differ.
 *
 * @param from the earlier path of what has moved, else null
 */
public record Difference(Kind kind, VaultPath path, FileType type, @Nullable VaultPath from) {
  /** What happened at the path. */
  public enum Kind {
    ADDED,
    REMOVED,
    MOVED,
    MODIFIED,
    /** The content is the same; the mode, owner, time or extended attributes are not. */
    ATTRIBUTES
  }
}
