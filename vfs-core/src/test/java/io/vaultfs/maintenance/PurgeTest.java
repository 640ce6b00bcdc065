package io.vaultfs.maintenance;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Version;
import io.vaultfs.merge.Settlement;
import io.vaultfs.store.Key;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.vault.Inside;
import io.vaultfs.vault.Vault;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a purge takes, what it leaves, and what it says of both. */
class PurgeTest extends VaultTest {
  private Purged purge(String path) {
    return vault.maintenance().purge(path(path), false, Progress.NONE);
  }

  private void snapshot(String name) {
    vault.history().snapshots().create(name);
  }

  private void saveByReplacing(String path, String text) {
    drive.save(path + ".new", text);
    drive.move(path + ".new", path);
    sync();
  }

  /** Each file of a snapshot as path=text, and each empty folder as path/. */
  private List<String> contents(String snapshot) {
    List<String> found = new ArrayList<>();
    addContents("/.vault/snapshots/" + snapshot, "", found);
    return found;
  }

  private void addContents(String top, String path, List<String> found) {
    if (drive.stat(top + path).type() != FileType.DIRECTORY) {
      found.add(path + "=" + drive.text(top + path));
    } else if (drive.list(top + path).isEmpty() && !path.isEmpty()) {
      found.add(path + "/");
    } else {
      drive.list(top + path).forEach(name -> addContents(top, path + "/" + name, found));
    }
  }

  @AfterEach
  void vaultIsSound() {
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
  }

  @Test
  void movedFileKeepsItsPlaceInSnapshotsWithItsEarlierSaves() {
    drive.mkdir("/in", "/in/sub", "/in/other", "/out");
    drive.save("/in/sub/moved", "first");
    drive.save("/in/sub/private", "private");
    snapshot("s");
    saveByReplacing("/in/sub/moved", "second");
    drive.move("/in/sub/moved", "/out/moved");
    forgetHistory(1);

    Purged purged = purge("/in");

    assertThat(contents("s")).containsExactly("/in/sub/moved=first", "/out/");
    assertThat(purged.survivors()).containsExactly(path("/out/moved"));
    assertThat(purged.remains()).containsExactly(path("/in/sub/moved"));
    assertThat(drive.list("/")).containsExactly("out");
    assertThat(drive.list("/.vault/deleted")).isEmpty();
  }

  @Test
  void movedFileThatOnlySnapshotsHaveStaysUntilItsLastPathIsPurged() {
    drive.mkdir("/in");
    drive.save("/in/f", "text");
    snapshot("a");
    drive.move("/in/f", "/g");
    snapshot("b");
    drive.remove("/g");
    forgetHistory(0);

    assertThat(purge("/in").survivors()).containsExactly(path("/g"));
    assertThat(contents("a")).containsExactly("/in/f=text");
    assertThat(contents("b")).containsExactly("/g=text", "/in/");

    assertThat(purge("/g").earlierNames()).containsExactly(path("/in/f"));
    purge("/in");
    assertThat(contents("a")).isEmpty();
    assertThat(contents("b")).isEmpty();
  }

  @Test
  void renamedFolderIsNotTheOneThatTookItsName() {
    drive.mkdir("/d");
    drive.save("/d/f", "old");
    snapshot("a");
    drive.move("/d", "/archive");
    drive.mkdir("/d");
    drive.save("/d/f", "new");
    snapshot("b");
    drive.remove("/archive/f");
    forgetHistory(0);

    assertThat(purge("/d/f").survivors()).containsExactly(path("/archive/f"));
    assertThat(purge("/d").survivors()).containsExactly(path("/archive"));
    assertThat(contents("a")).containsExactly("/d/f=old");
    assertThat(contents("b")).containsExactly("/archive/f=old");
  }

  @Test
  void findsEarlierSavesUnderTheFoldersEarlierNames() {
    drive.mkdir("/a", "/a/b");
    drive.save("/a/b/f", "1");
    drive.save("/a/b/g", "other");
    snapshot("s");
    saveByReplacing("/a/b/f", "2");
    saveByReplacing("/a/b/f", "3");
    drive.move("/a/b", "/a/c");
    drive.move("/a", "/z");
    forgetHistory(1);

    assertThat(purge("/z/c/f").earlierNames()).containsExactly(path("/a/b/f"));
    assertThat(contents("s")).containsExactly("/a/b/g=other");
  }

  @Test
  void namesAnEarlierSaveUnderAnotherName() {
    drive.save("/draft", "1");
    snapshot("s");
    saveByReplacing("/draft", "2");
    drive.move("/draft", "/final");
    forgetHistory(1);

    assertThat(purge("/final").survivors()).containsExactly(path("/draft"));
    purge("/draft");
    assertThat(contents("s")).isEmpty();
  }

  @Test
  void takesAnEarlierSaveThatIsKnownToHaveMovedHere() {
    drive.save("/draft", "1");
    snapshot("s");
    saveByReplacing("/draft", "1b");
    drive.move("/draft", "/final");
    saveByReplacing("/final", "2");

    assertThat(purge("/final").earlierNames()).containsExactly(path("/draft"));
    assertThat(contents("s")).isEmpty();
  }

  @Test
  void takesTheBackupThatAnEditorMadeAndRemoved() {
    drive.save("/f", "1");
    drive.move("/f", "/f~");
    drive.save("/f", "2");
    sync();
    drive.remove("/f~");

    Purged purged = purge("/f");

    assertThat(purged.survivors()).isEmpty();
    assertThat(purged.files()).isEqualTo(2);
  }

  @Test
  void namesWhatWasDeletedFromTheTrash() {
    drive.mkdir("/trash", "/trash/files");
    drive.save("/f", "text");
    drive.move("/f", "/trash/files/f");
    drive.remove("/trash");

    assertThat(purge("/f").survivors()).containsExactly(path("/trash/files/f"));
    assertThat(drive.text("/.vault/deleted/trash/files/f")).isEqualTo("text");
  }

  @Test
  void namesAnotherFileThatHasItsVersions() {
    drive.save("/log", "1");
    drive.move("/log", "/log.1");
    drive.save("/log", "2");

    assertThat(purge("/log.1").survivors()).containsExactly(path("/log"));
    assertThat(drive.versions("/log")).containsExactly("1", "2");
  }

  @Test
  void leavesHardLinkThatOnlySnapshotHas() {
    drive.save("/f", "text");
    vault.vfs().link(drive.stat("/f").ino(), drive.link("/g"));
    snapshot("s");
    drive.remove("/g");
    forgetHistory(0);

    assertThat(purge("/f").survivors()).containsExactly(path("/g"));
    assertThat(contents("s")).containsExactly("/g=text");
    purge("/g");
    assertThat(contents("s")).isEmpty();
  }

  @Test
  void worksAtAnyDepth() {
    Ino at = Ino.ROOT;
    for (int level = 0; level < 4000; level++) {
      at = vault.vfs().create(new Link(at, Name.of("d")), NewFile.directory(Drive.ACCESS)).ino();
    }
    snapshot("s");

    assertThat(purge("/d").files()).isEqualTo(4000);
    assertThat(contents("s")).isEmpty();
  }

  @Test
  void stopsIfFolderMovesOutMeanwhile() {
    drive.mkdir("/d", "/d/sub", "/d/sub/deeper");
    drive.save("/d/sub/deeper/f", "text");
    vault
        .maintenance()
        .entrust(
            new DerivedData() {
              @Override
              public <T> T without(Supplier<T> work) {
                drive.move("/d/sub", "/sub");
                return work.get();
              }
            });

    assertRefused(Reason.BUSY, "changed meanwhile", () -> purge("/d"));
    assertThat(drive.versions("/sub/deeper/f")).containsExactly("text");
    reopen();
    purge("/d");
    assertThat(drive.versions("/sub/deeper/f")).containsExactly("text");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void goesOnAfterPowerCut(int commits) {
    drive.mkdir("/d", "/d/sub");
    drive.save("/d/sub/f", "1");
    drive.save("/stays", "text");
    snapshot("s");
    saveByReplacing("/d/sub/f", "2");
    AtomicInteger left = new AtomicInteger(commits);
    spy.onCall(
        call -> {
          if (call.equals("backend.compact")
              || (call.equals("backend.commit") && left.getAndDecrement() <= 0)) {
            throw new VfsException(Reason.IO_ERROR, "the power is off");
          }
        });
    assertRefused(Reason.IO_ERROR, "the power is off", () -> purge("/d"));
    crash();

    purge("/d");

    assertThat(contents("s")).containsExactly("/stays=text");
    assertThat(Inside.store(vault).committed().all(Version.TABLE, Key.EMPTY)).hasSize(1);
    assertRefused(Reason.NOT_FOUND, "is not in the vault", () -> purge("/d"));
  }

  @Test
  void deletedFileWhoseNameThePurgedOneHadStaysInSnapshots() {
    drive.save("/scan", "contract");
    snapshot("s");
    drive.remove("/scan");
    sync();
    drive.save("/scan", "passport");
    drive.move("/scan", "/passport");

    assertThat(purge("/passport").survivors()).containsExactly(path("/scan"));
    assertThat(contents("s")).containsExactly("/scan=contract");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/d/sub", "/d/link", "/d/moved"})
  void branchFromSnapshotIsSoundAfterPurge(String purged) {
    drive.mkdir("/d", "/d/sub", "/d/other");
    drive.save("/d/sub/f", "secret");
    drive.save("/d/moved", "first");
    drive.save("/stays", "text");
    vault.vfs().link(drive.stat("/stays").ino(), drive.link("/d/link"));
    snapshot("s");
    drive.move("/d/moved", "/elsewhere");
    drive.save("/d/moved", "second");
    purge(purged);
    vault.branches().create("x", vault.history(), "s");

    assertThat(new Drive(vault.on("x").vfs()).list("/d")).hasSize(3).contains("other");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void versionThatOnlyTheHistoryOfBranchHasIsNotPurged(boolean savedAgain) {
    vault.branches().create("x", vault.history(), null);
    snapshot("s");
    Vault branch = vault.on("x");
    Drive own = new Drive(branch.vfs());
    own.save("/f", "1");
    vault.merge("x", Settlement.NONE, false, Progress.NONE);
    own.save("/f", "2");
    branch.restorer().rollBack("s", ZoneOffset.UTC);
    if (savedAgain) {
      own.save("/f", "3");
      own.move("/f", "/g");
    }
    assertRefused(
        Reason.BUSY,
        "the branch 'x' has or had /f",
        () -> vault.maintenance().purge(path("/f"), false, Progress.NONE));
    assertThat(own.versions(savedAgain ? "/g" : "/f")).startsWith("1", "2");
  }
}
