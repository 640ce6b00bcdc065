package io.vaultfs.connector;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.history.When;
import io.vaultfs.source.SyncJob;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What exists only in the vault outlasts a sync, until the user lets it go. */
class SourceEditTest extends SyncedFolderTest {
  @BeforeEach
  void syncThreeFiles() throws IOException {
    put("a=one", "b=two", "d/c=three");
    assertThat(pull()).isEmpty();
  }

  /** Twice, and once more after the vault was closed. */
  private void assertHolds(String error, String... files) {
    for (int round = 0; round < 3; round++) {
      assertThat(pull()).containsExactly(error);
      assertThat(files()).containsExactly(files);
      if (round == 1) {
        reopen();
      }
    }
  }

  private void assertOverwrites(String... files) {
    assertThat(pull(OVERWRITE)).isEmpty();
    assertThat(files()).containsExactly(files);
  }

  @Test
  void editOutlastsAChange() throws IOException {
    drive.save("/in/a", "ONE");
    put("a=new", "b=also new");
    assertHolds("/a EDITED", "a=ONE", "b=also new", "d/c=three");
    assertThat(pull(ALLOW_EMPTY)).containsExactly("/a EDITED");
    assertOverwrites("a=new", "b=also new", "d/c=three");
    assertThat(drive.versions("/in/a")).containsExactly("one", "ONE", "new");
  }

  @Test
  void editOutlastsTheDeletionOfItsFolder() throws IOException {
    drive.save("/in/d/c", "mine");
    delete("d");
    assertHolds("/d/c EDITED", "a=one", "b=two", "d/c=mine");
    assertOverwrites("a=one", "b=two");
    assertThat(drive.exists("/in/d")).isFalse();
  }

  @Test
  void editFollowsARenameAndOutlastsACopyOfTheSameBytes() throws IOException {
    drive.save("/in/a", "mine");
    drive.save("/in/b", "mine too");
    rename("a", "z");
    put("new=two");
    rename("new", "b");
    assertOverwrites("b=mine too", "d/c=three", "z=mine");
    put("z=changed");
    assertThat(pull()).containsExactly("/z EDITED");
  }

  @Test
  void editOutlastsARenameOntoIt() throws IOException {
    drive.save("/in/b", "mine");
    rename("a", "b");
    assertHolds("/b EDITED", "a=one", "b=mine", "d/c=three");
    assertOverwrites("b=one", "d/c=three");
  }

  @Test
  void ownFileKeepsItsName() throws IOException {
    drive.save("/in/n", "mine");
    drive.save("/in/same", "equal");
    put("n=theirs", "same=equal");
    assertHolds("/n NAME_TAKEN", "a=one", "b=two", "d/c=three", "n=mine", "same=equal");
    drive.move("/in/n", "/in/m");
    assertThat(pull()).isEmpty();
    assertThat(files()).contains("m=mine", "n=theirs");
  }

  @Test
  void ownFileOutlastsARenameOntoItAndAFolder() throws IOException {
    drive.save("/in/n", "mine");
    rename("a", "n");
    assertHolds("/n NAME_TAKEN", "a=one", "b=two", "d/c=three", "n=mine");
    rename("n", "a");
    put("n/x=theirs");
    assertHolds("/n NAME_TAKEN", "a=one", "b=two", "d/c=three", "n=mine");
    assertOverwrites("a=one", "b=two", "d/c=three", "n/x=theirs");
  }

  @Test
  void editOutlastsItsFileBecomingAFolder() throws IOException {
    drive.save("/in/a", "mine");
    delete("a");
    put("a/x=theirs");
    assertHolds("/a EDITED", "a=mine", "b=two", "d/c=three");
  }

  @Test
  void ownFileOutlastsItsFolderBecomingAFile() throws IOException {
    drive.save("/in/d/own", "mine");
    delete("d");
    put("d=theirs");
    assertHolds("/d NAME_TAKEN", "a=one", "b=two", "d/own=mine");
    drive.move("/in/d/own", "/in/own");
    drive.remove("/in/d");
    assertThat(pull()).isEmpty();
    assertThat(files()).containsExactly("a=one", "b=two", "d=theirs", "own=mine");
  }

  @Test
  void renamedFolderKeepsItsFilesWhateverTheSourceDoes() throws IOException {
    put("d/e=four", "d/f=five");
    pull();
    drive.move("/in/d", "/in/mine");
    delete("d/c");
    rename("d/e", "e");
    put("d/f=changed");
    assertThat(pull()).isEmpty();
    assertThat(files())
        .containsExactly(
            "a=one",
            "b=two",
            "d/f=changed",
            "e=four",
            "mine/c=three",
            "mine/e=four",
            "mine/f=five");
  }

  @Test
  void folderMovedToTheNameOfAnotherKeepsItsFiles() throws IOException {
    put("e/x=four");
    pull();
    drive.remove("/in/e");
    drive.move("/in/d", "/in/e");
    pull();
    pull();
    assertThat(files()).containsExactly("a=one", "b=two", "d/c=three", "e/c=three", "e/x=four");
  }

  @Test
  void retargetedLinkStays() throws IOException {
    Files.createSymbolicLink(outside.resolve("l"), Path.of("a"));
    pull();
    drive.remove("/in/l");
    vault.vfs().create(drive.link("/in/l"), NewFile.symlink("b", 0, 0));
    Files.delete(outside.resolve("l"));
    assertThat(pull()).containsExactly("/l EDITED");
    assertThat(drive.exists("/in/l")).isTrue();
  }

  @Test
  void editWhileTheSourceIsReadStays() throws IOException {
    put("a=a longer text");
    SyncJob job =
        vault
            .sources()
            .sync(
                "s",
                false,
                (stage, count) -> {
                  if (stage.equals("MiB read") && drive.text("/in/a").equals("one")) {
                    drive.save("/in/a", "ONE");
                  }
                })
            .job();
    assertThat(errorsOf(job)).containsExactly("/a EDITED");
    assertThat(drive.text("/in/a")).isEqualTo("ONE");
  }

  @Test
  void fileThatIsOpenForWritingWaits() throws IOException {
    put("a=new");
    delete("b");
    try (OpenFile a = drive.open("/in/a", OpenMode.WRITE);
        OpenFile b = drive.open("/in/b", OpenMode.WRITE)) {
      assertThat(pull()).containsExactly("/a OPEN_FOR_WRITING", "/b OPEN_FOR_WRITING");
      assertThat(a.size() + b.size()).isEqualTo(6);
    }
    assertThat(pull()).isEmpty();
    assertThat(files()).containsExactly("a=new", "d/c=three");
  }

  @Test
  void rolledBackContentCountsAsAnEdit() throws IOException {
    vault.history().snapshots().create("before");
    put("a=second");
    pull();
    vault.restorer().rollBack("before", ZoneOffset.UTC);
    assertThat(pull()).isEmpty();
    put("a=third");
    assertHolds("/a EDITED", "a=one", "b=two", "d/c=three");
  }

  @Test
  void restoredFolderIsFollowedAgain() throws IOException {
    put("d/e=four");
    pull();
    drive.remove("/in");
    vault.restorer().restore(path("/in"), When.LATEST, path("/in"), Progress.NONE);
    put("d/c=changed");
    delete("d/e");
    assertThat(pull()).isEmpty();
    assertThat(files()).containsExactly("a=one", "b=two", "d/c=changed");
  }

  @Test
  void fileWithHolesIsNoEdit() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(outside.resolve("holes").toFile(), "rw")) {
      file.seek(3 << 20);
      file.write(1);
      file.seek(9 << 20);
      file.write(Drive.randomBytes(1, 1_500_000));
      file.setLength(1L << 40);
    }
    pull();
    delete("holes");
    assertThat(pull()).isEmpty();
    assertThat(drive.exists("/in/holes")).isFalse();
  }

  @Test
  void sourceThatIsAddedAgainTakesUpEqualFilesOnly() {
    drive.save("/in/a", "mine");
    vault.sources().remove("s", Progress.NONE);
    vault.sources().add("s", outside.toString(), path("/in"));
    assertHolds("/a NAME_TAKEN", "a=mine", "b=two", "d/c=three");
    assertThat(drive.versions("/in/b")).containsExactly("two");
  }
}
