package io.vaultfs.tree;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened to a file or folder.
 *
 * @param from the earlier path of what has moved, else null
 * @param tags all that it has after being tagged, else empty
 */
public record Event(
    long branch,
    Kind kind,
    Instant time,
    FileType type,
    VaultPath path,
    @Nullable VaultPath from,
    List<String> tags) {
  /** What happened. */
  public enum Kind {
    CREATED(1),
    SAVED(2),
    MOVED(3),
    DELETED(4),
    TAGGED(5);

    private final int code;

    Kind(int code) {
      this.code = code;
    }

    /** What stands for it in the log. */
    public int code() {
      return code;
    }
  }
}
