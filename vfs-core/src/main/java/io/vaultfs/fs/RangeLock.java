package io.vaultfs.fs;

import java.util.ArrayList;
import java.util.List;

/**
 * An advisory lock on the bytes from {@code first} to {@code last}, both included.
 *
 * @param owner a process or an open file; an owner's locks never exclude each other
 * @param pid only to tell those who ask; 0 for one on another host
 */
public record RangeLock(long owner, long first, long last, int pid, Mode mode) {
  /** How a range is held. */
  public enum Mode {
    /** Setting this unlocks. */
    NONE,
    SHARED,
    EXCLUSIVE
  }

  public static RangeLock whole(long owner, Mode mode) {
    return new RangeLock(owner, 0, Long.MAX_VALUE, 0, mode);
  }

  /** An exclusive lock on the same range. */
  public RangeLock exclusive() {
    return new RangeLock(owner, first, last, pid, Mode.EXCLUSIVE);
  }

  /** Whether two owners could not hold the two at once. */
  public boolean excludes(RangeLock other) {
    return first <= other.last
        && other.first <= last
        && mode != Mode.NONE
        && other.mode != Mode.NONE
        && (mode == Mode.EXCLUSIVE || other.mode == Mode.EXCLUSIVE);
  }

  /** What an owner holds after setting this one. Neighbours of one mode are joined. */
  public List<RangeLock> laidOver(List<RangeLock> held) {
    List<RangeLock> result = new ArrayList<>();
    RangeLock joined = this;
    for (RangeLock old : held) {
      if (old.last < first - 1 || old.first - 1 > last) {
        result.add(old);
      } else if (old.mode == mode) {
        joined = joined.on(Math.min(joined.first, old.first), Math.max(joined.last, old.last));
      } else {
        if (old.first < first) {
          result.add(old.on(old.first, first - 1));
        }
        if (old.last > last) {
          result.add(old.on(last + 1, old.last));
        }
      }
    }
    if (mode != Mode.NONE) {
      result.add(joined);
    }
    return result;
  }

  private RangeLock on(long from, long to) {
    return new RangeLock(owner, from, to, pid, mode);
  }
}
