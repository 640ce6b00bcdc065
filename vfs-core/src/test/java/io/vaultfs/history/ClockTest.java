package io.vaultfs.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.settings.Setting;
import io.vaultfs.store.Key;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.vault.Inside;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No wrong clock and no pause ages history at once, and afterwards all works as before. */
class ClockTest extends VaultTest {
  private static final Duration YEARS = Duration.ofDays(5 * 365);

  private void makeHistory() {
    drive.save(
        "/report", IntStream.rangeClosed(1, 15).mapToObj(n -> "draft " + n).toArray(String[]::new));
    delete("/letter");
  }

  private void delete(String name) {
    drive.save(name, "text of " + name);
    drive.remove(name);
    sync();
  }

  private List<String> deleted() {
    return vault.history().deleted(VaultPath.ROOT).stream()
        .map(file -> file.path().toString())
        .toList();
  }

  private void assertHistoryIsWhole() {
    assertThat(drive.versions("/report")).hasSize(15);
    assertThat(deleted()).contains("/letter");
  }

  private void stayMounted(Duration time) {
    clock.advance(time);
    vault.upkeep().round(Progress.NONE);
  }

  private void setClock(Duration step, boolean mounted) {
    if (mounted) {

      clock.jump(step);
      Inside.store(vault).now();
    } else {
      vault.close();
      clock.jump(step);
      open();
    }
  }

  private void prune(Duration age) {
    vault.maintenance().prune(Retention.youngerThan(age, 1), false, Progress.NONE);
  }

  private String textAt(String name, Instant time) {
    return new String(
        Drive.readAndClose(
            vault.history().open(path(name), vault.history().at(time, ZoneOffset.UTC))),
        UTF_8);
  }

  @ParameterizedTest
  @CsvSource({"1825, true", "1825, false", "90, true", "90, false", "-1825, true", "-40, false"})
  void historyLastsItsThirtyDaysAfterJumpOrPause(int days, boolean mounted) {
    makeHistory();
    setClock(Duration.ofDays(days), mounted);
    stayMounted(Duration.ofMinutes(5));
    assertThat(vault.upkeep().waitsFor())
        .get()
        .asString()
        .contains(days > 0 ? "more than a week past" : "is behind", "55 more minutes");
    stayMounted(Duration.ofDays(29));
    assertThat(vault.upkeep().waitsFor()).isEmpty();
    assertHistoryIsWhole();
    stayMounted(Duration.ofDays(2));
    assertThat(drive.versions("/report")).hasSize(10);
    assertThat(deleted()).isEmpty();
  }

  @Test
  void shortPauseIsCaughtUpOnLittleByLittle() {
    vault.settings().set(Setting.DELETED, "3d");
    makeHistory();
    setClock(Duration.ofDays(6), false);
    stayMounted(Duration.ofHours(2));
    assertThat(deleted()).containsExactly("/letter");
    stayMounted(Duration.ofHours(1));
    assertThat(deleted()).isEmpty();
  }

  @Test
  void idleTimeOfEarlierMountsCounts() {
    makeHistory();
    for (int mount = 0; mount < 3; mount++) {
      assertHistoryIsWhole();
      setClock(Duration.ofDays(10), false);
      stayMounted(Duration.ofDays(11));
    }
    assertThat(deleted()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1825, true", "1825, false", "60, true", "60, false"})
  void whatWasDeletedUnderSlowClockIsYoung(int days, boolean mounted) {
    delete("/old");
    clock.advance(Duration.ofDays(40));
    makeHistory();
    setClock(Duration.ofDays(-days), mounted);
    delete("/thesis");
    setClock(Duration.ofDays(days), mounted);
    stayMounted(Duration.ofHours(2));
    assertThat(deleted()).containsExactly("/letter", "/thesis");
    prune(Duration.ofDays(1));
    assertThat(deleted()).containsExactly("/letter", "/thesis");
  }

  @Test
  void typedPruneGoesByTheCalendarButDoubtsYears() {
    makeHistory();
    setClock(YEARS, false);
    prune(Duration.ofDays(30));
    assertHistoryIsWhole();
    setClock(YEARS.negated().plusDays(60), false);
    prune(Duration.ofDays(30));
    assertThat(deleted()).isEmpty();
  }

  @Test
  void whatWasStampedInTheFutureAgesOnceTheClockIsRight() {
    setClock(YEARS, false);
    delete("/future");
    setClock(YEARS.negated(), false);
    assertThat(vault.upkeep().waitsFor()).isEmpty();
    drive.write("/large", Drive.randomBytes(1, 100_000));
    sync();
    drive.remove("/large");
    prune(Duration.ofHours(1));
    assertThat(deleted()).containsExactly("/future", "/large");
    forgetHistory(1);
    assertThat(deleted()).isEmpty();
    assertThat(packBytes()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1825, true", "1825, false", "-1825, true", "-1825, false", "1, true", "-1, false"})
  void timesBeforeAndAfterWrongClockFindTheirStates(int days, boolean mounted) {
    Map<Instant, String> states = new HashMap<>();
    for (String text : List.of("first", "second", "wrong", "third", "fourth")) {
      Duration error = Duration.ofDays(text.equals("wrong") ? days : 0);
      setClock(error, mounted);
      drive.save("/f", text);
      sync();
      clock.advance(Duration.ofMinutes(error.isZero() ? 10 : 1));
      setClock(error.negated(), mounted);
      if (error.isZero()) {
        states.put(clock.instant().minusSeconds(60), text);
      }
    }
    clock.advance(Duration.ofDays(3));
    states.forEach((time, text) -> assertThat(textAt("/f", time)).isEqualTo(text));
  }

  @Test
  void logOfSpansStaysShortAndKeepsAges() {
    vault.settings().set(Setting.DELETED, "500h");
    makeHistory();
    for (int hour = 1; hour <= 510; hour++) {
      clock.advance(Duration.ofMinutes(30));
      vault.upkeep().noteTime();
      clock.jump(Duration.ofMinutes(30));
      Inside.store(vault).now();
      if (hour == 490) {
        stayMounted(Duration.ZERO);
        assertHistoryIsWhole();
      }
    }
    assertThat(Inside.store(vault).committed().all(Span.TABLE, Key.EMPTY)).hasSizeLessThan(200);
    stayMounted(Duration.ofHours(10));
    assertThat(deleted()).isEmpty();
  }

  @Test
  void timeJustBeforeAnUnmountFindsItsStateOnceTheWrongDateHasPassed() {
    setClock(Duration.ofDays(40), true);
    clock.advance(Duration.ofMinutes(5));
    delete("/early");
    setClock(Duration.ofDays(-40), true);
    drive.save("/f", "last");
    sync();
    clock.advance(Duration.ofMinutes(1));
    Instant idle = clock.instant();
    setClock(Duration.ofDays(90), false);
    assertThat(textAt("/f", idle)).isEqualTo("last");
  }

  @Test
  void laterStateWinsOnceBothSidesOfSmallStepHavePassed() {
    clock.advance(Duration.ofDays(1));
    setClock(Duration.ofHours(1), false);
    drive.save("/f", "under the wrong zone");
    stayMounted(Duration.ofMinutes(30));
    setClock(Duration.ofHours(-1), false);
    drive.save("/f", "last");
    setClock(Duration.ofDays(2), false);
    assertThat(textAt("/f", clock.instant().minus(Duration.ofDays(1)))).isEqualTo("last");
  }

  @Test
  void timeUnderAnEarlierReleaseDoesNotCountAsMounted() {
    makeHistory();
    setClock(Duration.ofDays(200), false);
    drive.save("/other", "text");
    sync();
    List<Key> spans = new ArrayList<>();
    Inside.store(vault).committed().all(Span.TABLE, Key.EMPTY).forEach(row -> spans.add(row.key()));
    spans.forEach(key -> tamper(Span.TABLE, key, null));
    stayMounted(Duration.ofHours(2));
    assertHistoryIsWhole();
  }

  @Test
  void clockThatIsCenturiesAheadStopsNoCommit() {
    setClock(Duration.ofDays(300 * 365), true);
    drive.save("/f", "text");
    sync();
    crash();
    assertThat(drive.text("/f")).isEqualTo("text");
  }

  @Test
  void youngVersionThatWrongClockHasSortedBehindOldOnesIsKept() {
    drive.save("/a", "old");
    sync();
    setClock(YEARS.negated(), true);
    delete("/letter");
    clock.advance(Duration.ofDays(40));
    drive.save("/b", "young", "moved");
    drive.move("/b", "/a");
    sync();
    assertThat(drive.versions("/a")).containsExactly("young", "old", "moved");
    prune(Duration.ofDays(30));
    assertThat(drive.versions("/a")).containsExactly("young", "old", "moved");
  }
}
