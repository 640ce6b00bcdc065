package io.vaultfs.merge;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Conflicts that no single inode shows: behind backups, in the trash, and in repositories. */
class HiddenConflictTest extends VaultTest {
  private Drive branch;

  @AfterEach
  void check() {
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
  }

  private void fork(String steps) {
    play(drive, steps);
    vault.branches().create("x", vault.history(), null);
    branch = new Drive(vault.on("x").vfs());
  }

  /**
   * Steps such as "/a=text", "/a>/b" for a move, "/a+/b" for a hard link, and "-/a". "/db" fills a
   * page.
   */
  private static void play(Drive on, String steps) {
    for (String step : steps.split(" +", -1)) {
      String[] words = step.split("[=>+]", -1);
      if (step.startsWith("-")) {
        on.remove(step.substring(1));
      } else if (step.contains("=")) {
        on.save(withFolders(on, words[0]), words[1].repeat(words[0].equals("/db") ? 512 : 1));
      } else if (step.contains(">")) {
        on.move(words[0], withFolders(on, words[1]));
      } else {
        on.vfs().link(on.stat(words[0]).ino(), on.link(withFolders(on, words[1])));
      }
    }
  }

  private static String withFolders(Drive on, String path) {
    VaultPath folder = path(path).parent();
    if (!on.exists(folder.toString())) {
      on.mkdir(withFolders(on, folder.toString()));
    }
    return path;
  }

  private Merged merge(Settlement settlement) {
    return vault.merge("x", settlement, false, Progress.NONE);
  }

  private String files() {
    return files("").collect(Collectors.joining(" "));
  }

  private Stream<String> files(String path) {
    return drive.stat(path).type() == FileType.FILE
        ? Stream.of(path + "=" + drive.text(path).replaceAll("(.)\\1{511}", "$1"))
        : drive.list(path).stream().flatMap(name -> files(path + "/" + name));
  }

  private void assertSettles(String conflict, Settlement settlement, String expected) {
    String before = files();
    assertThat(merge(Settlement.NONE).conflicts())
        .extracting(each -> each.kind() + " " + each.path())
        .containsExactly(conflict);
    assertThat(files()).isEqualTo(before);
    assertThat(merge(settlement).applied()).isTrue();
    assertThat(files()).isEqualTo(expected);
    assertThat(merge(Settlement.NONE).changes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /f=1               | /f>/f~ /f=2          | BOTH_CHANGED /f        | KEEP_BOTH | /f=1 /f (x)=2 /f~=0
          /f>/f.bak /f=1     | /f=2                 | BOTH_CHANGED /f        | THEIRS    | /f=2 /f.bak=0
          /f>/f~ /f=1        | /f>/f~ /f=2          | BOTH_CHANGED /f        | OURS      | /f=1 /f~=0
          /f>/f.orig /f=1    | /f>/f.~1~ /f=2       | BOTH_CHANGED /f        | THEIRS    | /f=2 /f.orig=0 /f.~1~=0
          /f=1               | /t=2 /f>/b/7 /t>/f   | BOTH_CHANGED /f        | THEIRS    | /b/7=0 /f=2
          /f=1               | /f>/f~ /f=2 /f>/f~ /f=3 | BOTH_CHANGED /f     | OURS      | /f=1 /f~=2
          /f=1               | /f>/f.bak            | CHANGED_AND_DELETED /f | KEEP_BOTH | /f=1 /f.bak=0
          /f>/.Trash-7/files/f | /f=2               | CHANGED_AND_DELETED /f | THEIRS    | /.Trash-7/files/f=0 /f=2
          /f=1               | /f>/.Trash/7/files/f | CHANGED_AND_DELETED /f | KEEP_BOTH | /.Trash/7/files/f=0 /f=1
          /f>/.local/share/Trash/files/f | /f=2     | CHANGED_AND_DELETED /f | OURS      | /.local/share/Trash/files/f=0
          /f>/.Trash-7/f /t=1 /t>/.Trash-7/f | /f=2 | CHANGED_AND_DELETED /f | THEIRS   | /.Trash-7/f=1 /f=2
          /f>/.Trash-7/f /f=1 | /f=2                | BOTH_CHANGED /f        | OURS      | /.Trash-7/f=0 /f=1
          """)
  void editDoesNotFollowFileThatWasPutAside(
      String ours, String theirs, String conflict, Settlement settlement, String expected) {
    fork("/f=0");
    play(drive, ours);
    play(branch, theirs);

    assertSettles(conflict, settlement, expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /d>/.Trash-7/d | /d/e/f=2       | /d/e/f | /.Trash-7/d/e/f=0 /d/e/f=2
          /d/e/f=1       | /d>/.Trash-7/d | /d/e/f | /.Trash-7/d/e/f=0 /d/e/f=1
          /d>/d.bak      | /d/e/f=2       | /d/e/f | /d/e/f=2 /d.bak/e/f=0
          /d/e/f=1       | /d>/2024 /d/e/n=2 | /d/e/f | /2024/e/f=0 /d/e/f=1 /d/e/n=2
          /d>/.Trash-7/d | /d/e/n=2       | /d/e/n | /.Trash-7/d/e/f=0 /d/e/n=2
          """)
  void changeInFolderThatWasPutAsideConflicts(
      String ours, String theirs, String path, String expected) {
    fork("/d/e/f=0");
    play(drive, ours);
    play(branch, theirs);

    assertThat(merge(Settlement.NONE).conflicts())
        .extracting(each -> each.path())
        .contains(path(path));
    merge(Settlement.KEEP_BOTH);
    assertThat(files()).isEqualTo(expected);
  }

  @Test
  void backupOfHardLinkedFileConflicts() {
    fork("/f=0 /f+/h");
    play(drive, "/f=1");
    play(branch, "/f>/f~ /f=2");

    assertThat(merge(Settlement.NONE).applied()).isFalse();
    merge(Settlement.KEEP_BOTH);
    assertThat(files()).isEqualTo("/f=1 /f (x)=2 /h=1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/f=3", "/f>/f~ /f=3"})
  void fileStaysTheSameInTheNextMerge(String edit) {
    fork("/f=0");
    play(drive, "/f=1");
    play(branch, "/f>/f~ /f=2");
    merge(Settlement.THEIRS);
    play(branch, edit);

    assertThat(merge(Settlement.NONE).conflicts()).isEmpty();
    assertThat(drive.text("/f")).isEqualTo("3");
  }

  @Test
  void tagsReachTheFileAndNotItsBackup() {
    fork("/f=0");
    vault.tags().add(List.of("t"), List.of(path("/f")));
    play(branch, "/f>/f~ /f=2");

    assertThat(merge(Settlement.NONE).conflicts()).isEmpty();
    assertThat(files()).isEqualTo("/f=2 /f~=0");
    assertThat(vault.tags().of(path("/f"))).containsExactly("t");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /r/.git/a=1 /r/w=1 | /r/.git/b=2 /r/n=2 /o=2 | BOTH_CHANGED /r | OURS   | /o=2 /r/.git/a=1 /r/.git/index=0 /r/w=1
          /r/.git/a=1 /r/n=1 | /r/.git/b=2 /r/w=2      | BOTH_CHANGED /r | THEIRS | /r/.git/b=2 /r/.git/index=0 /r/w=2
          /r/.git/a=1        | /r/.git/b=2             | BOTH_CHANGED /r | KEEP_BOTH | /r/.git/a=1 /r/.git/index=0 /r/w=0 /r (x)/.git/b=2 /r (x)/.git/index=0 /r (x)/w=0
          /r/.git/a=1 /r>/s  | /r/.git/b=2             | BOTH_CHANGED /s | THEIRS | /s/.git/b=2 /s/.git/index=0 /s/w=0
          -/r                | /r/.git/b=2             | CHANGED_AND_DELETED /r | KEEP_BOTH | /r/.git/b=2 /r/.git/index=0 /r/w=0
          /r/.git/a=1 /o=1   | -/r                     | CHANGED_AND_DELETED /r | THEIRS | /o=1
          /r>/.Trash-7/r     | /r/.git/b=2             | CHANGED_AND_DELETED /r | OURS | /.Trash-7/r/.git/index=0 /.Trash-7/r/w=0
          /r/.git/index=1 /r/n=1 | /r/.git/b=2 /r/w=2  | BOTH_CHANGED /r/.git | KEEP_BOTH | /r/.git/b=2 /r/.git/index=0 /r/n=1 /r/w=2
          -/r/.git/index /r/.git/a=1 | /r/.git/b=2 /r/.git/index+/c/i | BOTH_CHANGED /r | OURS | /c/i=0 /r/.git/a=1 /r/w=0
          """)
  void repositoryComesFromOneSide(
      String ours, String theirs, String conflict, Settlement settlement, String expected) {
    fork("/r/.git/index=0 /r/w=0");
    play(drive, ours);
    play(branch, theirs);

    assertSettles(conflict, settlement, expected);
  }

  @ParameterizedTest
  @CsvSource({"/p/r/.hg, /p/r", "/r/.svn, /r", "/bare, /bare", "/.git, /.git"})
  void everyKindOfRepositoryIsSeen(String store, String top) {
    fork("@/HEAD=0 @/objects/o=0 @/refs/r=0".replace("@", store));
    play(drive, store + "/objects/a=1");
    play(branch, store + "/objects/b=2");

    assertSettles(
        "BOTH_CHANGED " + top,
        Settlement.THEIRS,
        "@/HEAD=0 @/objects/b=2 @/objects/o=0 @/refs/r=0".replace("@", store));
  }

  @Test
  void repositoriesThatBothHaveMadeAreNotJoined() {
    fork("/o=0");
    play(drive, "/r/.git/a=1");
    play(branch, "/r/.git/b=2");

    assertSettles("BOTH_CHANGED /r", Settlement.KEEP_BOTH, "/o=0 /r/.git/a=1 /r (x)/.git/b=2");
  }

  @Test
  void repositoryThatOneSideHasChangedIsMergedByFile() {
    fork("/r/.git/a=0 /r/w=0 /r/sub/.git/a=0");
    play(drive, "/r/w=1 /r/sub/.git/a=1");
    play(branch, "/r/.git/a=2");
    assertThat(merge(Settlement.NONE).conflicts()).isEmpty();
    play(branch, "/r/.git/b=3");

    assertThat(merge(Settlement.NONE).conflicts()).isEmpty();
    assertThat(files()).isEqualTo("/r/.git/a=2 /r/.git/b=3 /r/sub/.git/a=1 /r/w=1");
  }

  @Test
  void editGoesToTheCopyThatHasTakenItsFoldersPlace() {
    fork("/d/f=0");
    play(drive, "/d>/d.bak /d/f=0");
    play(branch, "/d/f=2");

    assertThat(merge(Settlement.NONE).conflicts()).isEmpty();
    assertThat(files()).isEqualTo("/d/f=2 /d.bak/f=0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /d>/r/d     | /d/f=2      | KEEP_BOTH | /r/d/f
          /d/f>/r/f   | /d/f=2      | OURS      | /r/f
          /d/f=2      | /d>/r/d     | THEIRS    | /r/d/f
          """)
  void editOutsideRepositoryFollowsItsFileIn(
      String ours, String theirs, Settlement settlement, String path) {
    fork("/r/.git/index=0 /d/f=0");
    play(drive, "/r/.git/a=1 " + ours);
    play(branch, "/r/.git/b=2 " + theirs);
    merge(settlement);

    assertThat(drive.text(path)).isEqualTo("2");
  }

  @Test
  void repositoryThatIsReplacedStaysInSnapshot() {
    fork("/r/.git/index=0");
    play(drive, "/r/.git/a=1");
    play(branch, "/r/.git/b=2");
    merge(Settlement.THEIRS);
    forgetHistory(0);

    assertThat(drive.list("/.vault/snapshots"))
        .singleElement()
        .asString()
        .startsWith("before-merge-");
    vault.restorer().rollBack(drive.list("/.vault/snapshots").get(0), ZoneOffset.UTC);
    assertThat(files()).isEqualTo("/r/.git/a=1 /r/.git/index=0");
    assertThat(merge(Settlement.NONE).conflicts()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /db=1     | /db-wal=2 /db-shm=2 | OURS      | /db=1
          /db=1     | /db-wal=2           | THEIRS    | /db=0 /db-wal=2
          /db-wal=1 | /db=2               | THEIRS    | /db=2
          /db=1     | /db-journal=2       | KEEP_BOTH | /db=1 /db (x)=0 /db (x)-journal=2
          """)
  void databaseAndItsLogComeFromOneSide(
      String ours, String theirs, Settlement settlement, String expected) {
    fork("/db=0");
    play(drive, ours);
    play(branch, theirs);

    assertSettles("BOTH_CHANGED /db", settlement, expected);
  }

  @Test
  void bothEditsOfHardLinkedFileWithBackupAreKept() {
    fork("/f=0 /f+/h");
    play(drive, "/f=1 /f>/f~ /f=3");
    play(branch, "/f=2");
    merge(Settlement.KEEP_BOTH);

    assertThat(files()).contains("=1", "=2", "=3");
  }

  @Test
  void editDoesNotFollowOneNameOfFileIntoTheTrash() {
    fork("/f=0 /f+/h");
    play(drive, "-/h /f=1");
    play(branch, "/f>/.Trash-7/f");

    assertSettles("BOTH_CHANGED /f", Settlement.KEEP_BOTH, "/f=1");
  }

  @Test
  void editIsNotLeftWithTheBackupOfDeletedName() {
    fork("/f=0 /f+/h~");
    play(drive, "/f=1");
    play(branch, "-/f");

    assertSettles("BOTH_CHANGED /f", Settlement.KEEP_BOTH, "/f=1 /h~=1");
  }

  @Test
  void renamedFolderAndFilesThatAreNoDatabaseMergeAsUsual() {
    fork("/d/f=0 /travel=0 /travel-journal=0");
    play(drive, "/d/f=1 /travel=1");
    play(branch, "/d>/2025 /d/n=2 /travel-journal=2");

    assertThat(merge(Settlement.NONE).conflicts()).isEmpty();
    assertThat(files()).isEqualTo("/2025/f=1 /d/n=2 /travel=1 /travel-journal=2");
  }

  @Test
  void theirCopyOfHardLinkedFileIsKeptOutsideTheTrash() {
    fork("/a=base");
    play(drive, "/a=ours");
    play(branch, "/a+/b /a=theirs /a>/.Trash-0/files/a /b>/docs/c");
    merge(Settlement.KEEP_BOTH);
    assertThat(files()).contains("/docs/c=ours", "/docs/c (x)=theirs");
  }

  @Test
  void editOfHardLinkedFileConflictsWithSaveThatReplacedOneOfItsNames() {
    fork("/a=base /a+/b");
    play(drive, "/new=ours /new>/a");
    play(branch, "/a=theirs /b>/.Trash-0/files/b");
    assertThat(merge(Settlement.NONE).conflicts()).isNotEmpty();
    merge(Settlement.THEIRS);
    assertThat(drive.text("/a")).isEqualTo("theirs");
  }
}
