package io.vaultfs.maintenance;

import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * How much history to keep. Snapshots are always kept.
 *
 * @param lastVersions the newest versions of each file, kept at any age
 * @param sparesReaders whether a state that someone is reading is kept for now
 */
public record Retention(
    Duration everyCommit,
    Duration hourly,
    Duration daily,
    Duration versions,
    Duration deleted,
    int lastVersions,
    boolean sparesReaders) {

  public static Retention of(Settings settings) {
    return new Retention(
        settings.get(Setting.EVERY_COMMIT),
        settings.get(Setting.HOURLY),
        settings.get(Setting.DAILY),
        settings.get(Setting.VERSIONS),
        settings.get(Setting.DELETED),
        settings.get(Setting.KEEP_VERSIONS),
        true);
  }

  /** Keeps all that is younger than the age, and of the rest only each file's last versions. */
  public static Retention youngerThan(Duration age, int lastVersions) {
    return new Retention(age, age, age, age, age, lastVersions, false);
  }

  public Retention withOnlyLastVersions(int count) {
    return new Retention(everyCommit, hourly, daily, Duration.ZERO, deleted, count, sparesReaders);
  }

  /**
   * Whether to keep a state that was the present from {@code from} until {@code until}. It is kept
   * if it is recent, or was the present at a full hour or a midnight (UTC) that is still covered.
   */
  boolean keepsState(Instant from, Instant until, Instant now) {
    return until.isAfter(now.minus(everyCommit))
        || spans(from, until, ChronoUnit.HOURS, now.minus(hourly))
        || spans(from, until, ChronoUnit.DAYS, now.minus(daily));
  }

  private static boolean spans(Instant from, Instant until, ChronoUnit unit, Instant horizon) {
    Instant lastMark = until.minusNanos(1).truncatedTo(unit);
    return !lastMark.isBefore(from) && !lastMark.isBefore(horizon);
  }
}
