package io.vaultfs.system;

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
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.HostsTest;
import io.vaultfs.testing.Servers;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutageTest extends HostsTest {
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
  void commitWhoseAnswerIsLostIsAppliedOnce() {
    for (int i = 0; i < 3; i++) {
      // Only the commit of a change to the tree names this collection.
      relay.loseAnswerTo("changed");
      other.mkdir("/name" + i);
      assertThat(relay.hasLostAnswer()).isTrue();
    }
    assertThat(drive.list("/")).containsExactly("name0", "name1", "name2");
    assertThat(drive.stat("/").links()).isEqualTo(5);
  }

  @Test
  void appendWhoseOutcomeIsUnknownIsMadeOnce() {
    drive.save("/f", "0");
    try (OpenFile file = other.open("/f", OpenMode.WRITE);
        OpenFile mine = drive.open("/f", OpenMode.WRITE)) {
      file.append(ByteBuffer.wrap(new byte[] {'1'}));
      relay.goDownAfter("changed");
      assertRefused(Reason.UNAVAILABLE, "is away", file::flush);
      mine.append(ByteBuffer.wrap(new byte[] {'2'}));
      mine.flush();
      relay.setDown(false);
      eventually(() -> file.append(ByteBuffer.wrap(new byte[] {'3'})));
      eventually(file::flush);
    }
    assertThat(drive.text("/f")).isEqualTo("0123");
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
    long lease = second.cluster().orElseThrow().lease();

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
                        relay.setDown(true);
                        eventually(
                            () -> assertThat(vault.cluster().orElseThrow().hosts()).hasSize(1));
                        relay.setDown(false);
                        eventually(
                            () ->
                                assertThat(second.cluster().orElseThrow().lease())
                                    .isNotEqualTo(lease));
                      }
                    }));
    assertThat(drive.read("/g")).isEqualTo(Arrays.copyOf(bytes, 600_000));
  }

  @Test
  void fileThatCannotBeSentFailsAlone() throws IOException {
    drive.save("/large", "small for now");
    Path aside = folder.resolveSibling("aside");
    Path pack;
    try (OpenFile file = other.open("/large", OpenMode.WRITE)) {
      // The edit will have to be made again on content that cannot be read.
      write(file, 5, "x");
      drive.write("/large", Drive.randomBytes(1, 900_000));
      pack =
          Collections.max(HostFiles.list(Servers.filesOf(vault.layout().store()).resolve("packs")));
      Files.move(pack, aside);
      assertRefused(Reason.IO_ERROR, "missing", file::flush);
      assertRefused(Reason.IO_ERROR, "is lost", () -> write(file, 6, "x"));
      other.save("/other", "text");
      other.vfs().sync();
    }
    Files.move(aside, pack);
    assertThat(drive.text("/other")).isEqualTo("text");
  }

  @Test
  void transactionThatLostItsTurnRunsAgainOnWhatIsThere() {
    AtomicInteger runs = new AtomicInteger();
    Link link = other.link("/theirs");
    second
        .tree()
        .update(
            tree -> {
              second.tree().namespace().create(tree, link, NewFile.directory(Drive.ACCESS));
              if (runs.incrementAndGet() == 1) {
                relay.setDown(true);
                relay.setDown(false);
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

    relay.setDown(true);
    assertRefused(Reason.UNAVAILABLE, "is away", () -> other.mkdir("/d"));
    eventually(
        () ->
            assertThat(drive.vfs().locks().orElseThrow().set(ino, FileLocks.Kind.FLOCK, lock))
                .isTrue());
    forgetHistory(1);
    assertThat(vault.tree().present().find(orphan.ino())).isNull();
    relay.setDown(false);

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
    long lease = second.cluster().orElseThrow().lease();
    assertRefused(
        Reason.IO_ERROR,
        "lease ran out",
        () ->
            second
                .maintenance()
                .undisturbed(
                    () -> {
                      relay.setDown(true);
                      vault.maintenance().collect(false, Progress.NONE);
                      relay.setDown(false);
                      eventually(
                          () ->
                              assertThat(second.cluster().orElseThrow().lease())
                                  .isNotEqualTo(lease));
                      other.mkdir("/d");
                      return true;
                    }));
    assertThat(drive.list("/")).isEmpty();
  }

  @Test
  void whatWasWrittenWaitsForTheBucket(@TempDir Path scratch) {
    Vault.create(scratch, new Layout("sqlite", "", Servers.newStore()), VaultOptions.DEFAULT);
    try (Vault local = Vault.open(scratch)) {
      local.settings().set(Setting.REMOTE_TIMEOUT, "2s");
      drive.save("/stored", "there");
      OpenFile file = other.open("/f", OpenMode.WRITE);
      Servers.control("kill", "bucket");
      try {
        write(file, 0, "kept");
        new Drive(local.vfs()).save("/f", "kept");
        assertRefused(Reason.UNAVAILABLE, "is away", file::flush);
        assertRefused(Reason.UNAVAILABLE, "is away", () -> other.read("/stored"));
        assertRefused(Reason.UNAVAILABLE, "is away", local.vfs()::sync);
        file.close();
        other.mkdir("/needs-no-bucket");
      } finally {
        Servers.control("start", "bucket");
      }
      eventually(() -> assertThat(drive.versions("/f")).containsExactly("kept"));
      eventually(() -> assertThat(local.uncommittedBytes()).isZero());
    }
    try (Vault local = Vault.open(scratch)) {
      assertThat(new Drive(local.vfs()).text("/f")).isEqualTo("kept");
    }
  }
}
