package io.vaultfs.maintenance;

import static io.vaultfs.testing.Drive.randomBytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.history.Version;
import io.vaultfs.history.When;
import io.vaultfs.settings.Setting;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.BackendsTest;
import io.vaultfs.testing.Drive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Retention, collection beside writers, purging and accounting. */
class MaintenanceTest extends BackendsTest {
  private Pruned prune() {
    return vault.maintenance().prune(Retention.of(vault.settings()), false, Progress.NONE);
  }

  private String textAt(Instant time) {
    When state = vault.history().at(time, ZoneOffset.UTC);
    return new String(Drive.readAndClose(vault.history().open(path("/f"), state)), UTF_8);
  }

  /** Runs the action when collection first reaches a stage. */
  private void collectInterruptedAt(String stage, Runnable action) {
    AtomicBoolean done = new AtomicBoolean();
    vault
        .maintenance()
        .compact(
            false,
            (reached, count) -> {
              if (reached.equals(stage) && !done.getAndSet(true)) {
                action.run();
              }
            });
    assertThat(done).isTrue();
  }

  @Test
  void statesThinOutToHoursThenDays() {
    Instant start = clock.instant().truncatedTo(ChronoUnit.DAYS);
    for (int step = 0; step < 4 * 72; step++) {
      drive.save("/f", "step " + step);
      sync();
      clock.advance(Duration.ofMinutes(20));
    }
    prune();
    // Step n is at minute 10 + 20 n, so the last before hour h is step 3 h - 1.
    assertThat(textAt(start.plus(Duration.ofMinutes(95 * 60 + 35)))).isEqualTo("step 286");
    assertThat(textAt(start.plus(Duration.ofMinutes(60 * 60 + 35)))).isEqualTo("step 179");
    assertThat(textAt(start.plus(Duration.ofHours(30)))).isEqualTo("step 71");
    clock.advance(Duration.ofDays(31));
    prune();
    assertThat(vault.history().timeline().all()).hasSize(1);
    assertThat(textAt(clock.instant().minus(Duration.ofDays(29)))).isEqualTo("step 287");
  }

  @Test
  void versionsAndDeletedFilesLastThirtyDaysAndTheLastTenAlways() {
    IntStream.rangeClosed(1, 15).forEach(i -> drive.save("/f", "v" + i));
    drive.save("/gone", "x");
    drive.remove("/gone");
    clock.advance(Duration.ofDays(29));
    prune();
    assertThat(drive.versions("/f")).hasSize(15);
    assertThat(drive.list("/.vault/deleted")).containsExactly("gone");
    clock.advance(Duration.ofDays(2));
    assertThat(prune().deletedFiles()).isEqualTo(1);
    assertThat(drive.list("/.vault/deleted")).isEmpty();
    assertThat(vault.history().versions(path("/f")))
        .extracting(Version::number)
        .startsWith(6L)
        .hasSize(10);
  }

  @Test
  void dryRunCountsAndChangesNothing() {
    drive.save("/f", "1", "2", "3");
    sync();
    Retention lastOnly = Retention.youngerThan(Duration.ZERO, 1);
    Pruned planned = vault.maintenance().prune(lastOnly, true, Progress.NONE);
    vault.maintenance().purge(path("/f"), true, Progress.NONE);
    assertThat(drive.versions("/f")).hasSize(3);
    assertThat(vault.maintenance().prune(lastOnly, false, Progress.NONE)).isEqualTo(planned);
    assertThat(drive.versions("/f")).containsExactly("3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"marking", "checking", "sweeping", "repacking"})
  void writerMayDeduplicateOntoGarbageAtAnyStage(String stage) {
    byte[] bytes = randomBytes(1, 3 << 20);
    drive.save("/stays", "x");
    drive.write("/old", bytes);
    drive.remove("/old");
    vault.maintenance().prune(Retention.youngerThan(Duration.ZERO, 1), false, Progress.NONE);
    collectInterruptedAt(
        stage,
        () -> {
          drive.write("/new", bytes);
          sync();
        });
    reopen();
    assertThat(drive.read("/new")).isEqualTo(bytes);
  }

  @Test
  void openOldVersionOutlivesItsPruning() {
    drive.write("/f", randomBytes(1, 500_000));
    drive.save("/f", "short");
    try (OpenFile old = vault.history().open(path("/f"), new When.Numbered(1))) {
      forgetHistory(1);
      assertThat(Drive.readAll(old)).isEqualTo(randomBytes(1, 500_000));
    }
    forgetHistory(1);
    assertThat(packBytes()).isLessThan(1000);
  }

  @Test
  void purgeLeavesNoTraceButWhatOthersShare() throws IOException {
    vault.settings().set(Setting.COMPRESSION, "0");
    drive.mkdir("/d");
    drive.save("/d/private-name", "first-secret", "common");
    drive.save("/other", "common");
    vault.history().snapshots().create("s");
    drive.save("/d/private-temp", "second-secret");
    sync();
    drive.move("/d/private-temp", "/d/private-name");
    sync();
    drive.move("/d", "/e");
    vault.maintenance().purge(path("/e/private-name"), false, Progress.NONE);
    assertThat(drive.list("/.vault/snapshots/s/d")).isEmpty();
    assertThat(drive.text("/.vault/snapshots/s/other")).isEqualTo("common");
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file :
          files
              .filter(f -> Files.isRegularFile(f) && !f.toString().matches(".*(lock|shm)"))
              .toList()) {
        assertThat(Files.readString(file, ISO_8859_1))
            .as("%s", file)
            .doesNotContain("-secret", "private-");
      }
    }
  }

  @Test
  void purgeOfFolderSparesWhatMovedOutAndRollbackStillWorks() {
    drive.mkdir("/d", "/d/sub");
    drive.save("/d/sub/kept", "kept");
    drive.save("/d/f", "purged");
    vault.history().snapshots().create("s");
    drive.move("/d/sub", "/sub");
    try (OpenFile open = drive.open("/d/f", OpenMode.READ)) {
      assertRefused(
          Reason.BUSY, "open", () -> vault.maintenance().purge(path("/d"), false, Progress.NONE));
      assertThat(open.size()).isEqualTo(6);
    }
    vault.maintenance().purge(path("/d"), false, Progress.NONE);
    assertThat(drive.text("/sub/kept")).isEqualTo("kept");
    vault.restorer().rollBack("s", ZoneOffset.UTC);
    assertThat(drive.list("/")).containsExactly("d");
    assertThat(drive.list("/d")).containsExactly("sub");
    assertThat(drive.text("/d/sub/kept")).isEqualTo("kept");
    assertThat(drive.stat("/").links()).isEqualTo(3);
    assertThat(vault.vfs().capacity().inodes()).isEqualTo(4);
  }

  @Test
  void purgeTakesTheNameFromSnapshotsButLeavesTheBackupItBecame() {
    drive.save("/f", "1");
    vault.history().snapshots().create("s");
    drive.move("/f", "/f.bak");
    drive.save("/f", "2");
    Purged purged = vault.maintenance().purge(path("/f"), false, Progress.NONE);
    assertThat(purged.survivors()).containsExactly(path("/f.bak"));
    assertThat(drive.list("/.vault/snapshots/s")).isEmpty();
    assertThat(drive.versions("/f.bak")).containsExactly("1");
  }

  @Test
  void usageAccountsForEveryByte() {
    drive.write("/snapped", randomBytes(1, 300_000));
    vault.history().snapshots().create("s");
    drive.write("/snapped", randomBytes(2, 100_000));
    drive.write("/copy", randomBytes(2, 100_000));
    drive.write("/gone", randomBytes(3, 200_000));
    drive.remove("/gone");
    Usage usage = vault.usage(Progress.NONE);
    assertThat(usage.liveBytes()).isBetween(100_000L, 101_000L);
    assertThat(usage.historyBytes()).isBetween(200_000L, 201_000L);
    assertThat(usage.snapshotBytes()).isBetween(300_000L, 301_000L);
    assertThat(usage.savedByDeduplication()).isEqualTo(100_000);
    assertThat(usage.largestHistories())
        .extracting(Usage.Holder::path)
        .containsExactly(path("/gone"));
    long inPacks =
        usage.liveBytes() + usage.historyBytes() + usage.snapshotBytes() + usage.garbageBytes();
    assertThat(inPacks + usage.metadataBytes() + usage.otherBytes())
        .isEqualTo(HostFiles.size(folder));
  }
}
