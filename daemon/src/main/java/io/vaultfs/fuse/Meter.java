package io.vaultfs.fuse;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/** Counts a mount's requests and their times, by kind. Any thread may use it. */
public final class Meter {
  /** The names of the kernel's opcodes, from 1. */
  private static final List<String> NAMES =
      List.of(
          ("lookup forget getattr setattr readlink symlink - mknod mkdir unlink rmdir rename link open read write statfs release -"
                  + " fsync setxattr getxattr listxattr removexattr flush init opendir readdir releasedir fsyncdir - - - access create"
                  + " interrupt - - ioctl poll - forget fallocate readdir rename lseek copy_file_range")
              .split(" "));

  /** Times are counted in steps of a quarter of a power of two, up to about a minute. */
  private static final int STEPS = 4 * 36;

  private static final int NANOS = STEPS;
  private static final int BYTES = STEPS + 1;
  private static final int WIDTH = STEPS + 2;

  private final AtomicLongArray cells = new AtomicLongArray((NAMES.size() + 1) * WIDTH);

  /** What one kind of request has come to. */
  @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
  public record Tally(long[] cells) {
    public long count() {
      return Arrays.stream(cells, 0, STEPS).sum();
    }

    public long nanos() {
      return cells[NANOS];
    }

    /** Those that reads asked for, or writes brought. */
    public long bytes() {
      return cells[BYTES];
    }

    /** A time that this share of the requests stayed under. It is up to a quarter too high. */
    public long nanosAt(double share) {
      long left = (long) Math.ceil(count() * share) - cells[0];
      int step = 0;
      while (step < STEPS - 1 && left > 0) {
        left -= cells[++step];
      }
      return ((5L + step % 4) << (step / 4)) >> 2;
    }

    public Tally plus(Tally other, int sign) {
      long[] sum = cells.clone();
      Arrays.setAll(sum, i -> sum[i] + sign * other.cells[i]);
      return new Tally(sum);
    }
  }

  void record(int opcode, long nanos, long bytes) {
    int row = (opcode > 0 && opcode <= NAMES.size() ? opcode : 0) * WIDTH;
    long time = Math.max(4, nanos);
    int power = Long.SIZE - 1 - Long.numberOfLeadingZeros(time);
    cells.incrementAndGet(row + Math.min(STEPS - 1, 4 * power + (int) ((time >> (power - 2)) & 3)));
    cells.addAndGet(row + NANOS, nanos);
    if (bytes > 0) {
      cells.addAndGet(row + BYTES, bytes);
    }
  }

  /** Adds what has been counted so far to the tallies, by name. */
  public void addTo(Map<String, Tally> tallies) {
    for (int opcode = 0; opcode <= NAMES.size(); opcode++) {
      long[] row = new long[WIDTH];
      int start = opcode * WIDTH;
      Arrays.setAll(row, i -> cells.get(start + i));
      String name =
          opcode == 0 || NAMES.get(opcode - 1).equals("-") ? "other" : NAMES.get(opcode - 1);
      tallies.merge(name, new Tally(row), (a, b) -> a.plus(b, 1));
    }
  }
}
