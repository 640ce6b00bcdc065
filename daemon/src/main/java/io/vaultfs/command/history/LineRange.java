package io.vaultfs.command.history;

import java.util.Arrays;

/** Picks some lines out of a file that passes by in blocks. A line ends with a line feed. */
final class LineRange {
  private final long first;
  private final long last;
  private long line = 1;

  LineRange(long first, long last) {
    this.first = first;
    this.last = last;
  }

  boolean isDone() {
    return line > last;
  }

  /** The part of the next block that is in the range. */
  byte[] select(byte[] block, int length) {
    int from = advance(block, 0, length, first - 1);
    int to = last == Long.MAX_VALUE ? length : advance(block, from, length, last);
    return Arrays.copyOfRange(block, from, to);
  }

  /** Moves past the end of a line, or to the end of the block. */
  private int advance(byte[] block, int from, int length, long pastLine) {
    int at = from;
    while (at < length && line <= pastLine) {
      line += block[at++] == '\n' ? 1 : 0;
    }
    return at;
  }
}
