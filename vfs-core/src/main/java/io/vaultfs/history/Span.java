package io.vaultfs.history;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.store.VaultClock;
import io.vaultfs.support.Fields;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/**
 * A stretch of time in which the vault was open and its clock did not jump.
 *
 * @param first the first commit that was made in it
 * @param start what the clock showed then, which may have been wrong
 * @param open for how long the vault was open in it
 */
public record Span(Commit first, Instant start, Instant end, Duration open) {
  /** Keyed by the commit that ended it and a number within that. The last has a key of its own. */
  public static final Table<Span> TABLE =
      Table.plain("spans", Serializer.of(23, Span::write, Span::read));

  /** A longer pause could as well be a wrong clock, so background work never counts it. */
  static final Duration LONGEST_COUNTED_PAUSE = Duration.ofDays(7);

  /** A shorter one is caught up on at a day for each hour that the vault is open after it. */
  private static final int CATCH_UP_RATE = 24;

  /** An idle vault makes a commit for its span only when it has this much to note. */
  static final Duration UNNOTED_IDLE_TIME = Duration.ofMinutes(10);

  /** How much of the pause before this span counts towards the age of history. */
  Duration caughtUpSince(Span before) {
    Duration pause = Duration.between(before.end, start);
    return pause.isNegative() || pause.compareTo(LONGEST_COUNTED_PAUSE) > 0
        ? Duration.ZERO
        : Collections.min(List.of(pause, open.multipliedBy(CATCH_UP_RATE)));
  }

  boolean covers(Instant time) {
    return !time.isBefore(start.minus(VaultClock.TOLERANCE)) && !time.isAfter(end);
  }

  private static void write(Output out, Span span) {
    Fields.writeNumber(out, span.first.number());
    Fields.writeTime(out, span.start);
    Fields.writeTime(out, span.end);
    Fields.writeTime(out, Instant.EPOCH.plus(span.open));
  }

  private static Span read(Input in) {
    Span span =
        new Span(
            new Commit(Fields.readNumber(in)),
            Fields.readTime(in),
            Fields.readTime(in),
            Duration.between(Instant.EPOCH, Fields.readTime(in)));
    if (span.open.isNegative() || span.end.isBefore(span.start)) {
      throw VfsException.damaged("a span of time ends before it starts");
    }
    return span;
  }
}
