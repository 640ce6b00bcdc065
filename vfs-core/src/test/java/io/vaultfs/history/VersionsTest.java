package io.vaultfs.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.settings.Setting;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.vault.Inside;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which saves become versions, and where a history goes when names change. */
class VersionsTest extends VaultTest {
  @Test
  void onlyTheLastCloseWithNewContentCutsVersion() {
    OpenFile first = drive.open("/f", OpenMode.WRITE);
    first.append(ByteBuffer.wrap(new byte[] {'a'}));
    sync();
    try (OpenFile second = drive.open("/f", OpenMode.WRITE)) {
      second.append(ByteBuffer.wrap(new byte[] {'b'}));
    }
    assertThat(drive.versions("/f")).isEmpty();
    first.close();
    drive.open("/f", OpenMode.WRITE).close();
    drive.save("/f", "ab", "cd", "", "ab");
    assertThat(drive.versions("/f")).containsExactly("ab", "cd", "", "ab");
  }

  @Test
  void contentWhoseVersionWasPrunedIsKeptAgainBeforeItChanges() {
    drive.save("/f", "1", "2");
    forgetHistory(0);
    drive.save("/f", "3");
    assertThat(drive.versions("/f")).containsExactly("2", "3");
  }

  @Test
  void contentWhoseVersionWasPrunedIsKeptAgainWhenAnEditorMovesItAside() {
    drive.save("/f", "1");
    forgetHistory(0);
    drive.move("/f", "/f~");
    drive.save("/f", "2");
    drive.remove("/f~");
    assertThat(drive.versions("/f")).containsExactly("1", "2");
  }

  @Test
  void emptyPlaceholderIsNoVersion() {
    drive.save("/f", "");
    drive.save("/lu1.tmp", "document");
    drive.move("/lu1.tmp", "/f");
    assertThat(drive.versions("/f")).containsExactly("document");
  }

  @Test
  void historyMovesWithFileAndFolder() {
    drive.mkdir("/d");
    drive.save("/d/f", "1", "2");
    drive.move("/d/f", "/d/g");
    drive.move("/d", "/e");
    assertThat(drive.versions("/e/g")).containsExactly("1", "2");
  }

  @Test
  void vacatedAndRefilledNameLeavesBothWithWhatCameBefore() {
    drive.save("/f", "1", "2");
    drive.move("/f", "/g");
    drive.save("/f", "3");
    drive.save("/g", "4");
    assertThat(drive.versions("/f")).containsExactly("1", "2", "3");
    assertThat(drive.versions("/g")).containsExactly("1", "2", "4");
  }

  @Test
  void replacingKeepsBothHistoriesInOrderOfTime() {
    drive.save("/a", "a1");
    drive.save("/b", "b1");
    drive.save("/a", "a2", "a3");
    drive.save("/b", "b2");
    drive.move("/a", "/b");
    assertThat(drive.versions("/b")).containsExactly("a1", "b1", "a2", "b2", "a3");
    drive.save("/a", "new");
    assertThat(drive.versions("/a")).containsExactly("a1", "a2", "a3", "new");
  }

  @Test
  void oneTemporaryNameDoesNotMixTheFilesSavedThroughIt() {
    drive.save("/a", "a1");
    drive.save("/b", "b1");
    for (String text : List.of("a2", "b2", "a3", "b3")) {
      drive.save("/tmp", text);
      drive.move("/tmp", "/" + text.charAt(0));
    }
    assertThat(drive.versions("/a")).containsExactly("a1", "a2", "a3");
    assertThat(drive.versions("/b")).containsExactly("b1", "b2", "b3");
  }

  @Test
  void backupThatIsReplacedAtEachSaveRepeatsNothing() {
    drive.save("/f", "1");
    for (String text : List.of("2", "3", "4")) {
      drive.move("/f", "/f.bak");
      drive.save("/f", text);
    }
    assertThat(drive.versions("/f")).containsExactly("1", "2", "3", "4");
    assertThat(drive.versions("/f.bak")).containsExactly("1", "2", "3");
  }

  @Test
  void exchangeIsSaveUnderBothNames() {
    drive.save("/f", "1");
    drive.save("/new", "2");
    vault.vfs().rename(drive.link("/new"), drive.link("/f"), RenameMode.EXCHANGE);
    assertThat(drive.versions("/f")).containsExactly("1", "2");
    assertThat(drive.versions("/new")).containsExactly("2", "1");
  }

  @Test
  void folderThatIsRemovedAndMadeAgainKeepsItsFilesHistory() {
    for (String text : List.of("1", "2", "3")) {
      drive.mkdir("/d", "/d/e");
      drive.save("/d/e/f", text);
      drive.remove("/d");
    }
    assertThat(drive.versions("/d/e/f")).containsExactly("1", "2", "3");
    assertThat(vault.history().deleted(VaultPath.ROOT))
        .extracting(DeletedFile::path)
        .containsExactly(path("/d/e/f"));
  }

  @Test
  void ignoredFilesGetNoVersionsUntilTheyLeaveThePattern() {
    drive.mkdir("/.git", "/.git/objects");
    List<String> ignored = List.of("/.f.swp", "/.~lock.f#", "/.git/objects/x");
    ignored.forEach(name -> drive.save(name, "1", "2"));
    ignored.forEach(name -> assertThat(drive.versions(name)).isEmpty());
    drive.move("/.git", "/kept");
    drive.save("/kept/objects/x", "3");
    assertThat(drive.versions("/kept/objects/x")).containsExactly("2", "3");
    vault.settings().set(Setting.IGNORE, "objects/");
    drive.save("/kept/objects/x", "4");
    assertThat(drive.versions("/kept/objects/x")).containsExactly("2", "3");
  }

  @Test
  void longNameKeepsItsExtensionInTheView() {
    String name = "/" + "é".repeat(125) + ".odt";
    drive.save(name, "text");
    assertThat(drive.list("/.vault/versions" + name))
        .singleElement()
        .asString()
        .matches("0001_20.*_é+\\.odt");
    assertThat(drive.versions(name)).containsExactly("text");
  }

  @Test
  void unknownVersionTimeOrSnapshotListsWhatThereIs() {
    drive.save("/f", "1", "2");
    History history = vault.history();
    history.snapshots().create("monday");
    assertRefused(Reason.NOT_FOUND, "versions 1 to 2", () -> history.version(path("/f"), 3));
    assertRefused(Reason.NOT_FOUND, "there are: monday", () -> history.snapshot("friday"));
    assertRefused(
        Reason.NOT_FOUND,
        "back to 2030-01-01 00:10",
        () -> history.at(Instant.EPOCH, ZoneOffset.UTC));
  }

  @Test
  void fileKeepsItsVersionsThroughSeveralJoins() {
    drive.save("/a", "a1");
    drive.save("/f", "f1");
    drive.save("/tmp", "t1");
    drive.save("/x", "x1");
    drive.move("/tmp", "/x");
    drive.save("/f", "f2");
    drive.move("/f", "/tmp");
    drive.move("/tmp", "/a");
    assertThat(drive.versions("/a")).contains("a1", "f1", "f2");
  }

  @Test
  void filesThatWereMadeUnderOneNameKeepTheirOwnSaves() {
    for (String round : List.of("1", "2")) {
      for (String name : List.of("a", "b", "c")) {
        drive.save("/incoming", name + round);
        drive.move("/incoming", "/" + name);
      }
    }
    assertThat(drive.versions("/a")).containsExactly("a1", "a2");
    assertThat(drive.versions("/b")).endsWith("b1", "b2");
  }

  @Test
  void moveOnOneBranchTakesNoVersionsFromAnother() {
    drive.save("/f", "f1", "f2");
    drive.save("/g", "g1");
    vault.branches().create("x", vault.history(), null);
    new Drive(vault.on("x").vfs()).move("/f", "/g");
    drive.save("/new", "f3");
    drive.move("/new", "/f");
    drive.move("/f", "/g");
    assertThat(drive.versions("/g")).contains("f1", "f2", "f3", "g1");
  }

  @Test
  void cloneUnderTheNameOfDeletedFolderContinuesItsFiles() {
    drive.mkdir("/d", "/d/sub", "/e", "/e/sub");
    drive.save("/d/sub/f", "deleted");
    drive.save("/e/sub/f", "cloned");
    List.of("/d/sub/f", "/d/sub", "/d").forEach(drive::remove);
    vault.restorer().cloneTo(path("/e"), null, path("/d"), Progress.NONE);
    assertThat(drive.versions("/d/sub/f")).containsExactly("deleted", "cloned");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void nameThatIsGivenUpOverwritesNoEarlierDeletion(boolean moved) {
    drive.save("/f", "deleted");
    drive.remove("/f");
    drive.save("/g", "later");
    Ino ino = drive.stat("/g").ino();
    Link from = drive.link("/g");
    Link to = drive.link("/f");
    // As a crash leaves a clone whose files have not yet taken over the history of their names.
    Inside.tree(vault)
        .update(
            tree -> {
              tree.removeEntry(from, ino);
              tree.addEntry(to, ino);
            });
    if (moved) {
      drive.move("/f", "/h");
    } else {
      drive.remove("/f");
    }
    assertThat(drive.versions(moved ? "/h" : "/f")).containsExactly("deleted", "later");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void savesThroughOneTemporaryNameCountOnce(boolean commits) {
    drive.save("/f", "1");
    for (String text : List.of("2", "3", "4")) {
      drive.save("/f.new", text);
      if (commits) {
        sync();
      }
      drive.move("/f.new", "/f");
    }
    assertThat(drive.versions("/f")).containsExactly("1", "2", "3", "4");
  }

  @Test
  void versionsThatOnlyBackupFileHasGoAlongWithTheirFile() {
    drive.save("/f~", "stray");
    drive.save("/other", "other");
    drive.move("/other", "/f~");
    drive.save("/g", "g1");
    drive.save("/f", "1");
    drive.move("/f", "/f~");
    drive.save("/f", "2");
    drive.move("/f", "/g");
    assertThat(drive.versions("/g")).containsExactly("g1", "1", "2");
  }

  @Test
  void backupFileGathersNoCopiesOfTheHistory() {
    drive.save("/draft", "other", "other again");
    drive.save("/f", "0");
    for (int save = 1; save <= 20; save++) {
      drive.move("/f", "/f~");
      drive.save("/f", "save " + save);
      if (save == 2) {
        drive.move("/draft", "/f");
      }
    }
    assertThat(drive.versions("/f~")).hasSizeLessThan(25);
  }

  @Test
  void contentSavedAgainUnderTemporaryNameIsKeptWhereThatFileGoesNext() {
    drive.save("/first", "old");
    drive.save("/new", "a", "b");
    drive.move("/new", "/first");
    drive.save("/new", "b");
    assertThat(drive.versions("/new")).containsExactly("a", "b");
    drive.save("/second", "other");
    drive.save("/new", "c");
    drive.move("/new", "/second");
    assertThat(drive.versions("/second")).containsExactlyInAnyOrder("b", "other", "c");
  }
}
