package io.vaultfs.maintenance;

import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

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

  /** Keeps all that anything can still reach. */
  static Retention everything() {
    return youngerThan(ChronoUnit.FOREVER.getDuration(), Integer.MAX_VALUE);
  }

  public Retention withOnlyLastVersions(int count) {
    return new Retention(everyCommit, hourly, daily, Duration.ZERO, deleted, count, sparesReaders);
  }

  /**
   * Whether to keep a state that was the present from {@code from} until {@code until}. It is kept
   * if it is recent, or was the present at a full hour or a midnight (UTC) that is still covered.
   *
   * @param age that of {@code until}
   */
  boolean keepsState(Instant from, Instant until, Duration age) {
    return age.compareTo(everyCommit) < 0
        || ageOfLastMark(from, until, ChronoUnit.HOURS, age)
            .filter(mark -> mark.compareTo(hourly) < 0)
            .isPresent()
        || ageOfLastMark(from, until, ChronoUnit.DAYS, age)
            .filter(mark -> mark.compareTo(daily) < 0)
            .isPresent();
  }

  private static Optional<Duration> ageOfLastMark(
      Instant from, Instant until, ChronoUnit unit, Duration age) {
    if (until.isBefore(from)) {
      // The clock went back, so the state may have been the present at any hour.
      return Optional.of(age);
    }
    Instant mark = until.minusNanos(1).truncatedTo(unit);
    return mark.isBefore(from)
        ? Optional.empty()
        : Optional.of(age.plus(Duration.between(mark, until)));
  }
}
