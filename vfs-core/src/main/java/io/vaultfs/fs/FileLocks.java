package io.vaultfs.fs;

import java.util.List;
import java.util.Optional;

/**
 * Locks that hold across hosts. Whoever gets one sees all that was written under the one before.
 */
public interface FileLocks {
  /** The two kinds do not see each other, as on Linux. */
  enum Kind {
    /** Of {@code fcntl}. */
    POSIX,
    FLOCK
  }

  /** A lock of another owner that stands in the way. */
  Optional<RangeLock> obstacle(Ino ino, Kind kind, RangeLock lock);

  /** Returns false, at once, if there is an obstacle. */
  boolean set(Ino ino, Kind kind, RangeLock lock);

  /** The other files whose cached data is out of date once this lock has been got. */
  default List<Ino> alsoGuarded(Ino ino, Kind kind, RangeLock lock) {
    return List.of();
  }

  /** Drops all of an owner's locks on a file: now, or as soon as that can be done. */
  void release(Ino ino, Kind kind, long owner);
}
