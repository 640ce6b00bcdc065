package io.vaultfs.store;

import static io.vaultfs.testing.Drive.randomBytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.support.Progress;
import io.vaultfs.support.Threads;
import io.vaultfs.testing.BackendsTest;
import io.vaultfs.testing.Drive;
import io.vaultfs.vault.Vault;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of writes, and what a crash, a failed commit or damage leaves. */
class DurabilityTest extends BackendsTest {
  @Test
  void crashKeepsWhatWasSyncedAndTheOldFileWhole() {
    drive.save("/f", "old");
    sync();
    drive.save("/f.tmp", "new");
    drive.move("/f.tmp", "/f");
    crash();
    assertThat(drive.list("/")).containsExactly("f");
    assertThat(drive.text("/f")).isEqualTo("old");
  }

  @Test
  void packsThatCrashLeftAreCollected() {
    drive.write("/f", randomBytes(1, 5000));
    crash();
    assertThat(packBytes()).isPositive();
    vault.maintenance().collect(false, Progress.NONE);
    assertThat(packBytes()).isZero();
  }

  @Test
  void syncCoversFilesThatAreStillOpenAndTheirContentBecomesVersion() {
    drive.open("/f", OpenMode.WRITE).write(0, ByteBuffer.wrap("unclosed".getBytes(UTF_8)));
    sync();
    crash();
    assertThat(drive.text("/f")).isEqualTo("unclosed");
    drive.save("/f", "next");
    assertThat(drive.versions("/f")).containsExactly("unclosed", "next");
  }

  @Test
  void contentIsDurableBeforeItsCommitAndDeletedAfterTheCommitThatFreesIt() {
    List<String> calls = new CopyOnWriteArrayList<>();
    Set<String> watched = Set.of("pack.append", "pack.sync", "backend.commit", "packs.delete");
    spy.onCall(calls::add);
    drive.save("/f", "one");
    sync();
    assertThat(calls.stream().filter(watched::contains))
        .endsWith("pack.append", "pack.sync", "backend.commit");
    drive.save("/g", "two");
    drive.remove("/f");
    forgetHistory(1);
    assertThat(calls.stream().filter(watched::contains))
        .endsWith("pack.append", "pack.sync", "backend.commit", "packs.delete");
  }

  @ParameterizedTest
  @ValueSource(strings = {"packs.create", "pack.append", "backend.commit"})
  void failedCommitStopsWritesOnlyWhileItsCauseLasts(String step) {
    drive.save("/kept", "safe");
    reopen();
    drive.save("/f", "pending");
    spy.failOn(step, "no descriptor is free");
    assertRefused(Reason.IO_ERROR, "no descriptor is free", this::sync);
    assertRefused(Reason.IO_ERROR, "no descriptor is free", () -> drive.mkdir("/d"));
    assertThat(vault.failure()).isPresent();
    assertThat(drive.text("/f")).isEqualTo("pending");
    spy.onCall(call -> {});
    drive.mkdir("/d");
    assertThat(vault.failure()).isEmpty();
    sync();
    crash();
    assertThat(drive.list("/")).containsExactly("d", "f", "kept");
    assertThat(drive.text("/f")).isEqualTo("pending");
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
  }

  /** The kernel may have dropped the pages, so a second sync that succeeds would prove nothing. */
  @Test
  void failedSyncOfPackStopsWritesAndKeepsReads() {
    drive.save("/kept", "safe");
    reopen();
    drive.save("/f", "pending");
    spy.failOn("pack.sync", "the disk broke");
    assertRefused(Reason.IO_ERROR, "the disk broke", this::sync);
    spy.onCall(call -> {});
    assertRefused(Reason.IO_ERROR, "the disk broke", this::sync);
    assertRefused(Reason.IO_ERROR, "the disk broke", () -> drive.mkdir("/d"));
    assertThat(drive.text("/f")).isEqualTo("pending");
    assertRefused(Reason.IO_ERROR, "the disk broke", vault::close);
    open();
    assertThat(drive.list("/")).containsExactly("kept");
    drive.save("/f", "pending");
    reopen();
    assertThat(drive.text("/f")).isEqualTo("pending");
  }

  @Test
  void changesAreCommittedWithoutBeingAskedFor() {
    vault.close();
    vault = Vault.open(folder, options().withCommitInterval(Duration.ofMillis(20)));
    CompletableFuture<Void> committing = new CompletableFuture<>();
    spy.onCall(
        call ->
            Stream.of(call)
                .filter("backend.commit"::equals)
                .forEach(c -> committing.complete(null)));
    new Drive(vault.vfs()).mkdir("/d");
    assertThat(committing).succeedsWithin(Duration.ofMinutes(1));
  }

  @Test
  void writersWaitWhileTheDiskIsBehind() {
    CountDownLatch disk = new CountDownLatch(1);
    spy.onCall(call -> Threads.uninterrupted(call.equals("pack.append") ? disk::await : () -> {}));
    AtomicInteger written = new AtomicInteger();
    Thread writer =
        Threads.start(
            "writer",
            () -> {
              while (written.get() < 150) {
                drive.write("/" + written.get(), randomBytes(written.get(), 1 << 20));
                written.incrementAndGet();
              }
            });
    int seen = -1;
    while (seen != written.get()) {
      seen = written.get();
      Threads.sleep(Duration.ofMillis(300));
    }
    disk.countDown();
    Threads.join(writer);
    assertThat(seen).isLessThan(100);
    assertThat(drive.read("/149")).isEqualTo(randomBytes(149, 1 << 20));
  }

  @Test
  void orphanLivesUntilClosedAndIsClearedAfterCrash() {
    drive.save("/f", "open");
    Ino ino = drive.stat("/f").ino();
    OpenFile file = vault.vfs().open(ino, OpenMode.READ);
    drive.remove("/f");
    forgetHistory(0);
    assertThat(Drive.readAll(file)).asString().isEqualTo("open");
    assertThat(vault.vfs().attributes(ino).links()).isZero();
    crash();
    assertRefused(Reason.STALE, "no longer exists", () -> vault.vfs().attributes(ino));
    assertThat(vault.vfs().capacity().inodes()).isEqualTo(1);
    forgetHistory(0);
    assertThat(packBytes()).isZero();
  }

  @Test
  void damageGivesAnErrorAndWritingAgainHealsIt() throws IOException {
    drive.write("/f", randomBytes(1, 5000));
    reopen();
    drive.save("/other", "fine");
    Path pack = vault.folder().packs().resolve("00000/00000001.pack");
    byte[] bytes = Files.readAllBytes(pack);
    bytes[2000] ^= 1;
    Files.write(pack, bytes);
    assertRefused(Reason.IO_ERROR, "pack 1 is damaged", () -> drive.read("/f"));
    assertThat(drive.text("/other")).isEqualTo("fine");
    drive.write("/again", randomBytes(1, 5000));
    assertThat(drive.read("/f")).isEqualTo(randomBytes(1, 5000));
    reopen();
    assertThat(drive.read("/f")).isEqualTo(randomBytes(1, 5000));
  }

  @Test
  void vaultIsOpenOnceAndReadOnlyChangesNothing() {
    drive.save("/f", "text");
    assertRefused(Reason.BUSY, "in use", this::open);
    vault.close();
    spy.failOn("backend.commit", "must not be tried");
    vault = Vault.open(folder, options().withReadOnly(true));
    Drive reader = new Drive(vault.vfs());
    assertThat(reader.text("/f")).isEqualTo("text");
    assertRefused(Reason.READ_ONLY, "read-only", () -> reader.remove("/f"));
  }
}
