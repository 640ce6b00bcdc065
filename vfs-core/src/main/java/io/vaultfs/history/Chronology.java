package io.vaultfs.history;

import io.vaultfs.store.Commit;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Tells how old a time in a record is, although the clock that gave it, or the present one, may be
 * wrong. In doubt it takes the record for younger. The rules are in {@code docs/history.md}.
 */
public final class Chronology {
  /** Not even a typed command counts a pause of this length, which is more often a wrong clock. */
  private static final Duration DOUBTFUL_PAUSE = Duration.ofDays(360);

  /**
   * Background work waits until the vault has been open this long after a surprise from the clock.
   */
  private static final Duration SETTLING = Duration.ofHours(1);

  private static final Duration HARMLESS_STEP_BACK = Duration.ofMinutes(5);

  private static final Duration WIDEST_ZONE = Duration.ofHours(14);

  private final List<Span> spans;
  private final Instant now;

  /** For each span, the latest time that an earlier one has shown and that has passed by now. */
  private final List<Optional<Instant>> reached = new ArrayList<>();

  /** For each span, the time that counts as open since its end. */
  private final Duration[] openAfter;

  /** The last span reaches to {@code now}. */
  Chronology(List<Span> spans, Instant now) {
    this.spans = List.copyOf(spans);
    this.now = Collections.max(List.of(now, spans.get(spans.size() - 1).end()));
    Optional<Instant> highest = Optional.empty();
    for (Span span : spans) {
      reached.add(highest);
      if (hasPassed(span.end()) && highest.filter(span.end()::isBefore).isEmpty()) {
        highest = Optional.of(span.end());
      }
    }
    openAfter = new Duration[spans.size()];
    Duration open = Duration.ZERO;
    for (int i = spans.size() - 1; i >= 0; i--) {
      openAfter[i] = open;
      Span span = spans.get(i);
      open =
          open.plus(span.open())
              .plus(i == 0 ? Duration.ZERO : span.caughtUpSince(spans.get(i - 1)));
    }
  }

  private boolean hasPassed(Instant time) {
    return !time.isAfter(now);
  }

  /** The age by the calendar, which is what a typed command means. */
  public Duration calendarAge(Instant time) {
    return youngest(time, span -> calendarAge(span, time));
  }

  /** The part of that age for which the vault was open, which is what background work goes by. */
  public Duration openAge(Instant time) {
    return youngest(
        time, span -> Collections.min(List.of(calendarAge(span, time), openAge(span, time))));
  }

  /** The clock may have shown a time more than once. */
  private Duration youngest(Instant time, IntFunction<Duration> ageIn) {
    return IntStream.range(0, spans.size())
        .filter(span -> spans.get(span).covers(time))
        .mapToObj(ageIn)
        .min(Comparator.naturalOrder())
        .or(() -> spanAfterPauseWith(time).map(ageIn::apply))
        .orElse(Duration.ZERO);
  }

  /** For a time that no span has, such as one from a release that kept no spans. */
  private Optional<Integer> spanAfterPauseWith(Instant time) {
    for (int i = spans.size() - 1; i >= 0; i--) {
      if (time.isBefore(spans.get(i).start())
          && (i == 0 || reached.get(i).filter(time::isAfter).isPresent())) {
        return Optional.of(i);
      }
    }
    return Optional.empty();
  }

  private Duration calendarAge(int span, Instant time) {
    Instant latest = latestTrueTime(span, time);
    Duration age = Duration.between(latest, now);
    for (int i = span + 1; i < spans.size(); i++) {
      if (spans.get(i).start().isAfter(latest) && pauseBefore(i).compareTo(DOUBTFUL_PAUSE) >= 0) {
        age = age.minus(pauseBefore(i));
      }
    }
    return age.isNegative() ? Duration.ZERO : age;
  }

  /**
   * A time that is yet to come, or that had been passed before, is wrong. Its record was then made
   * before the clock next showed a time that fits.
   */
  private Instant latestTrueTime(int span, Instant time) {
    if (hasPassed(time) && !isBehind(span, time)) {
      return time;
    }
    for (int i = hasPassed(time) ? span : span + 1; i < spans.size(); i++) {
      Span next = spans.get(i);
      if (hasPassed(next.start()) && !isBehind(i, next.end())) {
        return reached.get(i).filter(next.start()::isBefore).orElse(next.start());
      }
    }
    return now;
  }

  private boolean isBehind(int span, Instant time) {
    return reached.get(span).filter(time::isBefore).isPresent();
  }

  /** How far a span starts past all that came before. Zero if it does not, or is yet to come. */
  private Duration pauseBefore(int span) {
    Instant start = spans.get(span).start();
    return reached
        .get(span)
        .filter(end -> end.isBefore(start) && hasPassed(start))
        .map(end -> Duration.between(end, start))
        .orElse(Duration.ZERO);
  }

  private Duration openAge(int index, Instant time) {
    Span span = spans.get(index);
    Duration into = Duration.between(span.start(), time);
    Duration rest = into.isNegative() ? span.open() : span.open().minus(into);
    return openAfter[index].plus(rest.isNegative() ? Duration.ZERO : rest);
  }

  /** The time that {@link #calendarAge} leaves out of the oldest records' age. */
  public Duration doubtfulPauses() {
    return IntStream.range(0, spans.size())
        .mapToObj(this::pauseBefore)
        .filter(pause -> pause.compareTo(DOUBTFUL_PAUSE) >= 0)
        .reduce(Duration.ZERO, Duration::plus);
  }

  /**
   * A recent reason to doubt the clock.
   *
   * @param last the time that the clock had shown before
   * @param left how much longer the vault has to be open for the doubt to end
   */
  public record Doubt(boolean wentBack, Instant last, Duration left) {}

  public Optional<Doubt> doubt() {
    Duration open = Duration.ZERO;
    for (int i = spans.size() - 1; i >= 0 && open.compareTo(SETTLING) < 0; i--) {
      Span span = spans.get(i);
      if (span.end().isAfter(now.plus(HARMLESS_STEP_BACK)) && !isUndoneJump(i)) {
        return Optional.of(new Doubt(true, span.end(), SETTLING.minus(open)));
      }
      open = open.plus(span.open());
      if (pauseBefore(i).compareTo(Span.LONGEST_COUNTED_PAUSE) > 0
          && open.compareTo(SETTLING) < 0) {
        return Optional.of(new Doubt(false, reached.get(i).orElseThrow(), SETTLING.minus(open)));
      }
    }
    return Optional.empty();
  }

  /** Whether the clock was far ahead in a span, and has been put back to where it came from. */
  private boolean isUndoneJump(int span) {
    Instant start = spans.get(span).start();
    return reached.get(span).isPresent() && start.isAfter(now.plus(Span.LONGEST_COUNTED_PAUSE));
  }

  /** Commits from {@code first} up to but not including {@code end}, whose times are in order. */
  record Stretch(Commit first, Commit end) {}

  /** The commits among which the state at a time is, unless it is the one just before them. */
  Stretch stretchAt(Instant time) {
    int i = spans.size() - 1;
    while (i > 0
        && (spans.get(i).start().isAfter(time)
            || (!wasOpenAt(i, time) && wasSlow(i) && !isPastSmallStep(i, time)))) {
      i--;
    }
    return new Stretch(
        i == 0 ? new Commit(0) : spans.get(i).first(),
        i + 1 < spans.size() ? spans.get(i + 1).first() : new Commit(Long.MAX_VALUE));
  }

  /** A span's last idle minutes are not noted. They count unless an earlier span has the time. */
  private boolean wasOpenAt(int index, Instant time) {
    Span span = spans.get(index);
    return span.covers(time)
        || (time.isBefore(span.end().plus(Span.UNNOTED_IDLE_TIME))
            && spans.subList(0, index).stream().noneMatch(earlier -> earlier.covers(time)));
  }

  /** A wrong time zone is as often put right as set, so after both readings the later span wins. */
  private boolean isPastSmallStep(int index, Instant time) {
    return reached
        .get(index)
        .filter(time::isAfter)
        .filter(before -> before.isBefore(spans.get(index).start().plus(WIDEST_ZONE)))
        .isPresent();
  }

  /** Where the clock went back, either side may be the wrong one. The longer is believed. */
  private boolean wasSlow(int index) {
    Span span = spans.get(index);
    return isBehind(index, span.end())
        && (span.end().isBefore(spans.get(0).start())
            || spans.subList(0, index).stream()
                    .filter(
                        earlier -> earlier.end().isAfter(span.end()) && hasPassed(earlier.end()))
                    .map(Span::open)
                    .reduce(Duration.ZERO, Duration::plus)
                    .compareTo(span.open())
                > 0);
  }
}
