package io.vaultfs.simulation;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * True time, the computer's clock that may differ from it, and how old history may be taken for.
 */
final class Time implements InstantSource {
  private static final Instant START = Instant.parse("2030-01-01T00:10:00Z");

  /** Background work never counts a longer pause or jump. */
  private static final Duration LONGEST_CAUGHT_UP = Duration.ofDays(7);

  /** It catches up on a shorter one by a day for each hour that a vault is open. */
  private static final int CATCH_UP_RATE = 24;

  /** A typed prune never counts a pause or jump this long. */
  private static final Duration IMPLAUSIBLE = Duration.ofDays(360);

  private Duration elapsed = Duration.ZERO;
  private Duration error = Duration.ZERO;
  private final SortedSet<Duration> errors = new TreeSet<>(List.of(Duration.ZERO));
  private Duration lastSet = Duration.ZERO;
  private final List<Readings> wrongReadings = new ArrayList<>();
  private Duration owed = Duration.ZERO;
  private Stamp counted = new Stamp(Duration.ZERO, Duration.ZERO);

  /** The most time that background work and a typed command may have counted since the start. */
  record Stamp(Duration background, Duration typed) {}

  /** What the clock has shown between two settings, measured from the start. */
  private record Readings(Duration from, Duration to) {}

  /** Each reading is a microsecond later than the last. */
  @Override
  public synchronized Instant instant() {
    pass(Duration.ofNanos(1000));
    return START.plus(elapsed).plus(error);
  }

  synchronized long uptimeNanos() {
    return elapsed.toNanos();
  }

  synchronized Stamp stamp() {
    return counted;
  }

  /** Whether the clock is right, and was nowhere near this reading while it was wrong. */
  synchronized boolean namesOneMoment() {
    Duration now = elapsed.plus(error);
    return error.isZero()
        && wrongReadings.stream()
            .noneMatch(
                each -> each.from.compareTo(now.plusMinutes(1)) < 0 && each.to.compareTo(now) > 0);
  }

  /** Time passes with a vault open. */
  synchronized void pass(Duration time) {
    Duration caughtUp = Collections.min(List.of(owed, time.multipliedBy(CATCH_UP_RATE)));
    elapsed = elapsed.plus(time);
    owed = owed.minus(caughtUp);
    counted = new Stamp(counted.background.plus(time).plus(caughtUp), counted.typed.plus(time));
  }

  /** Time passes with no vault open. */
  synchronized void pause(Duration time) {
    elapsed = elapsed.plus(time);
    countGap(time);
  }

  /** Sets the clock this far ahead of true time. */
  synchronized void setError(Duration ahead) {
    if (ahead.equals(error)) {
      return;
    }
    // The product may measure the step from any earlier reading, having dismissed those after it.
    errors.headSet(ahead).forEach(earlier -> countGap(ahead.minus(earlier)));
    errors.add(ahead);
    if (!error.isZero()) {
      wrongReadings.add(new Readings(lastSet.plus(error), elapsed.plus(error)));
    }
    lastSet = elapsed;
    error = ahead;
  }

  private void countGap(Duration gap) {
    if (gap.compareTo(LONGEST_CAUGHT_UP) <= 0) {
      owed = owed.plus(gap);
    }
    if (gap.compareTo(IMPLAUSIBLE) < 0) {
      counted = new Stamp(counted.background, counted.typed.plus(gap));
    }
  }

  /** Reads such as {@code 90d}, {@code -1h} and {@code 0s}, without the product's parser. */
  static Duration parse(String text) {
    long count = Long.parseLong(text.substring(0, text.length() - 1));
    return switch (text.charAt(text.length() - 1)) {
      case 's' -> Duration.ofSeconds(count);
      case 'm' -> Duration.ofMinutes(count);
      case 'h' -> Duration.ofHours(count);
      case 'd' -> Duration.ofDays(count);
      case 'M' -> Duration.ofDays(30 * count);
      case 'y' -> Duration.ofDays(365 * count);
      default -> throw new IllegalArgumentException(text + " is not a time");
    };
  }
}
