package io.vaultfs.restore;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.history.DeletedFile;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.When;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.BackendsTest;
import io.vaultfs.testing.Drive;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Undeleting, restoring, comparing and rolling back. */
class RestoreTest extends BackendsTest {
  private long restore(String path, When when) {
    return vault.restorer().restore(path(path), when, path(path), Progress.NONE).changed();
  }

  private When snapshot(String name) {
    vault.history().snapshots().create(name);
    return vault.history().snapshot(name);
  }

  @Test
  void restoredVersionIsNewVersionOfTheSameInode() {
    drive.save("/f", "1", "2");
    try (OpenFile open = drive.open("/f", OpenMode.READ)) {
      restore("/f", new When.Numbered(1));
      assertThat(Drive.readAll(open)).asString().isEqualTo("1");
    }
    assertThat(drive.versions("/f")).containsExactly("1", "2", "1");
  }

  @Test
  void undeletedFolderIsAsItLastWas() {
    drive.mkdir("/p", "/p/empty", "/p/.git");
    drive.save("/p/long-gone", "x");
    drive.remove("/p/long-gone");
    clock.advance(Duration.ofMinutes(1));
    drive.save("/p/f", "1", "2");
    drive.save("/p/.git/HEAD", "main");
    drive.save("/p/.git/index.lock", "held");
    vault.vfs().link(drive.stat("/p/f").ino(), drive.link("/p/same"));
    vault.vfs().setXattr(drive.stat("/p/f").ino(), "user.k", new byte[] {1}, XattrMode.CREATE);
    Attributes before = drive.stat("/p/f");
    drive.remove("/p");
    reopen();
    restore("/p", When.LATEST);
    assertThat(drive.list("/p")).containsExactly(".git", "empty", "f", "same");
    assertThat(drive.list("/p/.git")).containsExactly("HEAD");
    assertThat(drive.versions("/p/f")).containsExactly("1", "2");
    assertThat(drive.stat("/p/f").times().modified()).isEqualTo(before.times().modified());
    assertThat(drive.stat("/p/same")).isEqualTo(drive.stat("/p/f"));
    assertThat(vault.vfs().listXattrs(drive.stat("/p/f").ino())).containsExactly("user.k");
    assertThat(vault.history().deleted(VaultPath.ROOT))
        .extracting(DeletedFile::path)
        .containsExactly(path("/p/long-gone"));
  }

  @Test
  void undeletingOneFileMakesItsFoldersAgain() {
    drive.mkdir("/a", "/a/b");
    drive.save("/a/b/f", "1");
    drive.save("/a/other", "2");
    drive.remove("/a");
    restore("/a/b/f", When.LATEST);
    assertThat(drive.list("/a")).containsExactly("b");
    assertThat(drive.list("/.vault/deleted/a")).containsExactly("other");
    assertRefused(Reason.EXISTS, "--version", () -> restore("/a/b/f", When.LATEST));
  }

  @Test
  void folderFromSnapshotIsMergedAndDeletesNothing() {
    drive.mkdir("/d");
    List.of("changed", "removed", "same", "blocked")
        .forEach(name -> drive.save("/d/" + name, "old"));
    When then = snapshot("s");
    drive.save("/d/changed", "new");
    drive.save("/d/added", "new");
    drive.remove("/d/removed");
    drive.remove("/d/blocked");
    drive.mkdir("/d/blocked");
    assertRefused(Reason.EXISTS, "/d/blocked was not restored", () -> restore("/d", then));
    assertThat(drive.list("/d")).containsExactly("added", "blocked", "changed", "removed", "same");
    assertThat(drive.versions("/d/changed")).containsExactly("old", "new", "old");
    assertThat(drive.versions("/d/same")).containsExactly("old");
  }

  @Test
  void restoreDoesNotWriteThroughLinkThatWasMadeSince() {
    drive.save("/a", "a");
    drive.save("/b", "b");
    When then = snapshot("s");
    drive.remove("/b");
    vault.vfs().link(drive.stat("/a").ino(), drive.link("/b"));
    restore("/", then);
    assertThat(List.of(drive.text("/a"), drive.text("/b"))).containsExactly("a", "b");
    assertThat(restore("/", then)).isZero();
  }

  @Test
  void folderDoesNotReplaceFileAndIgnoredFileIsKeptWhenOverwritten() {
    drive.mkdir("/d");
    drive.save("/f~", "old");
    When then = snapshot("s");
    drive.remove("/d");
    drive.save("/d", "mine");
    drive.save("/f~", "new");
    assertRefused(Reason.EXISTS, "/d was not restored", () -> restore("/", then));
    assertThat(List.of(drive.text("/d"), drive.text("/f~"))).containsExactly("mine", "old");
    assertThat(drive.versions("/f~")).containsExactly("new");
  }

  @Test
  void openFileOfPastTreeKnowsItsOwnNumber() {
    drive.save("/f", "old");
    snapshot("s");
    try (OpenFile file = drive.open("/.vault/snapshots/s/f", OpenMode.READ)) {
      assertThat(file.ino()).isEqualTo(drive.stat("/.vault/snapshots/s/f").ino());
    }
  }

  @Test
  void diffNamesEachChangeOnceEvenAfterPruning() {
    drive.mkdir("/d");
    List.of("/d/inside", "/saved", "/gone", "/mode", "/same")
        .forEach(name -> drive.save(name, name));
    snapshot("s");
    drive.move("/d", "/e");
    sync();
    drive.save("/tmp", "new");
    drive.move("/tmp", "/saved");
    drive.remove("/gone");
    sync();
    drive.save("/new", "x");
    vault.vfs().change(drive.stat("/mode").ino(), AttributeChange.ofMode(0600));
    forgetHistory(1);
    assertThat(vault.history().diff(vault.history().snapshot("s"), null))
        .extracting(each -> each.kind() + " " + each.path())
        .containsExactly(
            "MOVED /e", "REMOVED /gone", "ATTRIBUTES /mode", "ADDED /new", "MODIFIED /saved");
  }

  @Test
  void snapshotAndDiffReadNoMoreOfLargeTreeThanOfSmallOne() {

    long small = readsOfSnapshotAndDiff("small");
    IntStream.range(0, 3000).forEach(i -> drive.save("/file" + i, ""));
    assertThat(readsOfSnapshotAndDiff("large")).isEqualTo(small);
  }

  private long readsOfSnapshotAndDiff(String name) {
    drive.save("/f", name);
    sync();
    AtomicLong reads = new AtomicLong();
    spy.onCall(call -> reads.addAndGet(call.startsWith("backend.") ? 1 : 0));
    snapshot(name);
    drive.save("/f", "changed " + name);
    assertThat(vault.history().diff(vault.history().snapshot(name), null)).hasSize(1);
    return reads.get();
  }

  @Test
  void rollbackKeepsInodeNumbersAndCanBeUndone() {
    drive.mkdir("/d");
    drive.save("/d/f", "1");
    drive.save("/g", "1");
    Ino ino = drive.stat("/d/f").ino();
    snapshot("s");
    drive.remove("/d");
    drive.save("/g", "2");
    drive.save("/new", "3");
    Snapshot undo = vault.restorer().rollBack("s", ZoneOffset.UTC);
    assertThat(drive.list("/")).containsExactly("d", "g");
    assertThat(drive.stat("/d/f").ino()).isEqualTo(ino);
    assertThat(drive.list("/.vault/deleted")).containsExactly("new");
    vault.restorer().rollBack(undo.name().toString(), ZoneOffset.UTC);
    assertThat(drive.list("/")).containsExactly("g", "new");
    assertThat(drive.versions("/g")).containsExactly("1", "2", "1", "2");
  }
}
