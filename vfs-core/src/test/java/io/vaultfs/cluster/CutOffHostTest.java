package io.vaultfs.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.fs.Reason;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.settings.Setting;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.HostsTest;
import io.vaultfs.vault.Inside;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A host that loses the database for a while, and with it its turn or its lease. */
class CutOffHostTest extends HostsTest {
  @BeforeEach
  void beImpatient() {
    second.settings().set(Setting.REMOTE_TIMEOUT, "2s");
  }

  private void shortenLeases() {
    vault.settings().set(Setting.REMOTE_LEASE, "2s");
    second.settings().set(Setting.REMOTE_LEASE, "2s");
    reopen();
    second.close();
    second = Vault.open(second.folder().path(), VaultOptions.DEFAULT.withClock(clock));
    other = new Drive(second.vfs());
  }

  @Test
  void collectorThatHasLostItsLeaseDeletesNoPack() {
    shortenLeases();
    byte[] bytes = Drive.randomBytes(1, 900_000);
    other.write("/f", bytes);
    other.vfs().change(other.stat("/f").ino(), AttributeChange.ofSize(600_000));
    other.write("/g", Arrays.copyOf(bytes, 600_000));
    other.remove("/f");
    second.maintenance().prune(Retention.youngerThan(Duration.ZERO, 1), false, Progress.NONE);
    long lease = Inside.cluster(second).lease();

    assertRefused(
        Reason.IO_ERROR,
        "lease ran out",
        () ->
            second
                .maintenance()
                .collect(
                    false,
                    (stage, count) -> {
                      if (stage.equals("repacking") && count == 2) {
                        route.setDown(true);
                        eventually(() -> assertThat(Inside.cluster(vault).hosts()).hasSize(1));
                        route.setDown(false);
                        eventually(
                            () -> assertThat(Inside.cluster(second).lease()).isNotEqualTo(lease));
                      }
                    }));
    assertThat(drive.read("/g")).isEqualTo(Arrays.copyOf(bytes, 600_000));
  }

  @Test
  void transactionThatLostItsTurnRunsAgainOnWhatIsThere() {
    AtomicInteger runs = new AtomicInteger();
    Link link = other.link("/theirs");
    Inside.tree(second)
        .update(
            tree -> {
              Inside.tree(second).namespace().create(tree, link, NewFile.directory(Drive.ACCESS));
              if (runs.incrementAndGet() == 1) {
                route.setDown(true);
                route.setDown(false);
                drive.mkdir("/mine");
              }
            });

    assertThat(runs).hasValue(2);
    assertThat(other.stat("/mine").ino()).isNotEqualTo(drive.stat("/theirs").ino());
  }

  @Test
  void silentHostLosesItsLocksItsOrphansAndTheRightToCommit() {
    shortenLeases();
    drive.save("/f", "old");
    Ino ino = drive.stat("/f").ino();
    RangeLock lock = RangeLock.whole(1, RangeLock.Mode.EXCLUSIVE);
    OpenFile orphan = other.open("/temporary", OpenMode.WRITE);
    other.remove("/temporary");
    OpenFile file = other.open("/f", OpenMode.WRITE);
    assertThat(other.vfs().locks().orElseThrow().set(ino, FileLocks.Kind.FLOCK, lock)).isTrue();
    write(file, 0, "late");

    route.setDown(true);
    assertRefused(Reason.UNAVAILABLE, "is away", () -> other.mkdir("/d"));
    eventually(
        () ->
            assertThat(drive.vfs().locks().orElseThrow().set(ino, FileLocks.Kind.FLOCK, lock))
                .isTrue());
    forgetHistory(1);
    assertThat(Inside.tree(vault).present().find(orphan.ino())).isNull();
    route.setDown(false);

    eventually(() -> other.mkdir("/d"));
    assertRefused(Reason.IO_ERROR, "lease ran out", file::flush);
    file.close();
    orphan.close();
    assertThat(drive.text("/f")).isEqualTo("old");
    other.save("/f", "late");
    assertThat(drive.text("/f")).isEqualTo("late");
  }

  @Test
  void jobCannotGoOnUnderAnotherLease() {
    shortenLeases();
    long lease = Inside.cluster(second).lease();
    assertRefused(
        Reason.IO_ERROR,
        "lease ran out",
        () ->
            second
                .maintenance()
                .undisturbed(
                    () -> {
                      route.setDown(true);
                      vault.maintenance().collect(false, Progress.NONE);
                      route.setDown(false);
                      eventually(
                          () -> assertThat(Inside.cluster(second).lease()).isNotEqualTo(lease));
                      other.mkdir("/d");
                      return true;
                    }));
    assertThat(drive.list("/")).isEmpty();
  }
}
