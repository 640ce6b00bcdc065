package io.vaultfs.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.When;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.merge.Settlement;
import io.vaultfs.settings.Setting;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.HostsTest;
import io.vaultfs.vault.Backends;
import io.vaultfs.vault.VaultOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharingTest extends HostsTest {
  private PackStore bucket;

  @Override
  protected VaultOptions options() {
    VaultOptions watched = super.options();
    return watched.withStores(watched.backends(), packs -> bucket = watched.packs().apply(packs));
  }

  private long bytesInBucket() {
    return bucket.list().values().stream().mapToLong(Long::longValue).sum();
  }

  private static boolean succeeds(Runnable action) {
    try {
      action.run();
      return true;
    } catch (VfsException e) {
      assertThat(e.reason()).isIn(Reason.EXISTS, Reason.INVALID, Reason.NOT_FOUND);
      return false;
    }
  }

  private static void assertOneWins(Runnable one, Runnable another) {
    CompletableFuture<Boolean> first = CompletableFuture.supplyAsync(() -> succeeds(one));
    assertThat(succeeds(another)).isNotEqualTo(first.join());
  }

  @Test
  void namesAreTakenOnceAndCrossedRenamesFormNoCycle() {
    for (int i = 0; i < 15; i++) {
      String top = "/" + i;
      assertOneWins(() -> drive.mkdir(top), () -> other.mkdir(top));
      drive.mkdir(top + "/a", top + "/b");
      List<Link> links =
          Stream.of("/a", "/b/a", "/b", "/a/b").map(path -> other.link(top + path)).toList();
      assertOneWins(
          () -> drive.vfs().rename(links.get(0), links.get(1), RenameMode.REPLACE),
          () -> other.vfs().rename(links.get(2), links.get(3), RenameMode.REPLACE));
    }
  }

  @Test
  void twoSavesAtOnceAreBothKeptWhole() {
    drive.save("/f", "old");
    OpenFile mine = drive.open("/f", OpenMode.TRUNCATE);
    OpenFile theirs = other.open("/f", OpenMode.TRUNCATE);
    write(mine, 0, "the longer text");
    write(theirs, 0, "short");
    mine.flush();
    theirs.close();
    mine.close();

    assertThat(drive.text("/f")).isEqualTo("short");
    assertThat(other.versions("/f")).containsExactly("old", "the longer text", "short");
  }

  @Test
  void writesToDifferentPlacesAndAppendsAreJoined() {
    drive.save("/f", "....");
    try (OpenFile mine = drive.open("/f", OpenMode.WRITE);
        OpenFile theirs = other.open("/f", OpenMode.WRITE)) {
      write(mine, 0, "a");
      write(theirs, 3, "b");
      mine.append(ByteBuffer.wrap(new byte[] {'1'}));
      theirs.append(ByteBuffer.wrap(new byte[] {'2'}));
      assertThat(List.of(drive.text("/f"), other.text("/f"))).containsExactly("a...1", "...b2");
    }
    assertThat(drive.text("/f")).isEqualTo("a..b21");
  }

  @Test
  void collectionSparesWhatAnotherHostHasOpen() {
    byte[] deleted = Drive.randomBytes(1, 300_000);
    byte[] old = Drive.randomBytes(2, 300_000);
    drive.write("/deleted", deleted);
    drive.write("/f", old);
    drive.save("/f", "new");
    try (OpenFile orphan = other.open("/deleted", OpenMode.READ);
        OpenFile version = second.history().open(path("/f"), new When.Numbered(1))) {
      drive.remove("/deleted");
      forgetHistory(1);
      second.checker().check(false, Progress.NONE);
      assertThat(Drive.readAll(orphan)).isEqualTo(deleted);
      assertThat(Drive.readAll(version)).isEqualTo(old);
    }
    forgetHistory(1);
    assertThat(vault.usage(Progress.NONE))
        .satisfies(
            usage ->
                assertThat(usage.liveBytes() + usage.historyBytes() + usage.garbageBytes())
                    .isLessThan(200));
  }

  @ParameterizedTest
  @ValueSource(strings = {"marking", "checking", "sweeping", "repacking"})
  void anotherHostMayWriteGarbageAgainAtEachStage(String stage) {
    byte[] bytes = Drive.randomBytes(1, 300_000);
    other.write("/garbage", bytes);
    try (OpenFile kept = other.open("/kept", OpenMode.WRITE);
        OpenFile garbage = other.open("/garbage", OpenMode.READ)) {
      kept.copyFrom(garbage, 0, 0, 10);
    }
    other.remove("/garbage");
    vault.maintenance().prune(Retention.youngerThan(Duration.ZERO, 1), false, Progress.NONE);

    vault
        .maintenance()
        .collect(
            false,
            (at, count) -> {
              if (at.equals(stage) && count == 1) {
                other.write("/again", bytes);
              }
            });
    vault.maintenance().collect(false, Progress.NONE);
    assertThat(drive.read("/again")).isEqualTo(bytes);
  }

  @Test
  void collectionSparesUploadsThatAreNotCommitted() {
    second.settings().set(Setting.PACK_SIZE, "64KiB");
    byte[] bytes = Drive.randomBytes(1, 3 << 20);
    try (OpenFile file = other.open("/f", OpenMode.WRITE)) {
      file.write(0, ByteBuffer.wrap(bytes));
      eventually(() -> assertThat(bytesInBucket()).isGreaterThan(1 << 20));
      forgetHistory(1);
    }
    assertThat(drive.read("/f")).isEqualTo(bytes);
  }

  @Test
  void locksHoldAcrossHostsByRange() {
    drive.save("/f", "old");
    Ino ino = other.stat("/f").ino();
    FileLocks mine = drive.vfs().locks().orElseThrow();
    FileLocks theirs = other.vfs().locks().orElseThrow();
    FileLocks.Kind posix = FileLocks.Kind.POSIX;

    assertThat(mine.set(ino, posix, new RangeLock(1, 0, 99, 7, RangeLock.Mode.EXCLUSIVE))).isTrue();
    assertThat(mine.set(ino, posix, new RangeLock(1, 40, 59, 7, RangeLock.Mode.NONE))).isTrue();
    assertThat(theirs.set(ino, posix, new RangeLock(1, 40, 59, 7, RangeLock.Mode.EXCLUSIVE)))
        .isTrue();
    assertThat(theirs.obstacle(ino, posix, new RangeLock(1, 50, 60, 7, RangeLock.Mode.SHARED)))
        .contains(new RangeLock(0, 60, 99, 0, RangeLock.Mode.EXCLUSIVE));
    assertThat(theirs.set(ino, FileLocks.Kind.FLOCK, RangeLock.whole(1, RangeLock.Mode.EXCLUSIVE)))
        .isTrue();

    try (OpenFile writer = drive.open("/f", OpenMode.WRITE);
        OpenFile reader = other.open("/f", OpenMode.READ)) {
      write(writer, 0, "new");
      mine.release(ino, posix, 1);
      assertThat(theirs.set(ino, posix, RangeLock.whole(1, RangeLock.Mode.SHARED))).isTrue();
      assertThat(Drive.readAll(reader)).asString(UTF_8).isEqualTo("new");
    }
  }

  @Test
  void historyBranchesTagsAndSettingsAreEveryHosts() {
    drive.mkdir("/d");
    drive.save("/d/f", "one");
    second.history().snapshots().create("s");
    other.move("/d", "/e");
    second.tags().add(List.of("t"), List.of(path("/e/f")));
    drive.save("/e/f", "two");
    vault.branches().create("x", vault.history(), null);
    new Drive(second.on("x").vfs()).save("/e/f", "three");
    vault.merge("x", Settlement.NONE, false, Progress.NONE);
    second.settings().set(Setting.VERSIONS, "10y");

    assertThat(other.versions("/e/f")).containsExactly("one", "two", "three");
    assertThat(drive.text("/.vault/snapshots/s/d/f")).isEqualTo("one");
    assertThat(drive.list("/.vault/tags/t")).containsExactly("f");
    ChangeLog log = vault.history().changeLog();
    assertThat(log.after(log.end() - 1).get(0).event().path()).isEqualTo(path("/e/f"));
    eventually(() -> assertThat(vault.settings().text(Setting.VERSIONS)).isEqualTo("10y"));
    try (OpenFile open = new Drive(second.on("x").vfs()).open("/e/f", OpenMode.READ)) {
      assertRefused(Reason.BUSY, "another host is using", () -> vault.branches().delete("x"));
      assertThat(open.size()).isEqualTo(5);
    }
  }

  @Test
  void purgeReachesOtherHostsCaches() throws IOException {
    drive.save("/secret", "text");
    Path index = Files.createDirectory(second.folder().index());
    try (OpenFile open = other.open("/secret", OpenMode.READ)) {
      assertRefused(
          Reason.BUSY,
          "open",
          () -> vault.maintenance().purge(path("/secret"), false, Progress.NONE));
      assertThat(open.size()).isEqualTo(4);
    }
    vault.maintenance().purge(path("/secret"), false, Progress.NONE);

    assertThat(other.exists("/secret")).isFalse();
    eventually(() -> assertThat(index).doesNotExist());
    try (StorageBackend raw =
        Backends.shared(vault.layout().backend())
            .orElseThrow()
            .open(vault.layout().database(), true, () -> Duration.ofSeconds(5))) {
      assertThat(
              raw.collections().stream()
                  .flatMap(name -> raw.scan(name, new byte[0], null, 1000).stream()))
          .noneMatch(
              row ->
                  (ByteText.decode(row.key()) + ByteText.decode(row.value())).contains("secret"));
    }
  }
}
