package io.vaultfs.fs;

import java.time.Instant;

/** The times of an inode. Reading does not move {@code accessed}, as with {@code noatime}. */
public record Times(Instant accessed, Instant modified, Instant changed) {
  public static Times all(Instant time) {
    return new Times(time, time, time);
  }

  public Times changedAt(Instant time) {
    return new Times(accessed, modified, time);
  }

  public Times modifiedAt(Instant time) {
    return new Times(accessed, time, time);
  }
}
