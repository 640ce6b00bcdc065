package io.vaultfs.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.fs.Reason;
import io.vaultfs.support.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A source that was wiped or replaced, as against one whose files were deleted or changed. */
class SourceLossTest extends SyncedFolderTest {
  private static final String ALL_HELD = "/ SOURCE_GONE";

  private static String[] photos(String stem, int count, String text) {
    return IntStream.range(0, count)
        .mapToObj(n -> stem + n + "=" + text + n)
        .toArray(String[]::new);
  }

  private void deleteFirst(String stem, int count) throws IOException {
    delete(IntStream.range(0, count).mapToObj(n -> stem + n).toArray(String[]::new));
  }

  /**
   * Puts the source aside under a name, and the one of another name, or a new one, in its place.
   */
  private void swap(String out, String in) throws IOException {
    Files.move(outside, outside.resolveSibling(out));
    Files.move(Files.createDirectories(outside.resolveSibling(in)), outside);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, true",
    "3, 2, false",
    "5, 4, false",
    "6, 5, true",
    "20, 15, false",
    "20, 16, true",
    "40, 20, false",
    "40, 21, true"
  })
  void largeShareOfDeletionsIsHeld(int files, int deleted, boolean held) throws IOException {
    put(photos("d/p", files, "old"));
    pull();
    deleteFirst("d/p", deleted);
    assertThat(pull()).isEqualTo(held ? List.of(ALL_HELD) : List.of());
    assertThat(files()).hasSize(held ? files : files - deleted);
    assertThat(pull(ALLOW_EMPTY)).isEmpty();
    assertThat(files()).hasSize(files - deleted);
  }

  @Test
  void holdOutlastsACrashAndManyNewFilesWhoseDeletionFollows() throws IOException {
    put(photos("d/p", 4, "old"));
    pull();
    delete("d");
    put(photos("n", 30, "new"));
    Progress stop =
        (stage, count) -> {
          if (stage.equals("syncing") && count == 20) {
            throw new CancellationException();
          }
        };
    assertThatThrownBy(() -> vault.sources().sync("s", false, stop))
        .isInstanceOf(CancellationException.class);
    crash();
    assertThat(pull()).containsExactly(ALL_HELD);
    delete("n0");
    assertThat(pull()).containsExactly(ALL_HELD);
    assertThat(files()).hasSize(33).contains(photos("d/p", 4, "old"));
    assertThat(vault.sources().get("s").job().errors().get(0).error())
        .contains("4 files stay", "--allow-empty");
  }

  @Test
  void filesThatAreKeptBecomeTheVaultsOwn() throws IOException {
    put(photos("d/p", 4, "old"));
    pull();
    delete("d");
    assertRefused(Reason.NOT_FOUND, "--allow-empty", this::pull);
    assertThat(pull(KEEP_MISSING)).isEmpty();
    assertThat(pull(ALLOW_EMPTY)).isEmpty();
    assertThat(files()).containsExactly(photos("d/p", 4, "old"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void filesThatAreKeptMakeWayForOthersOfTheirNames(int count) throws IOException {
    put(photos("p", count, "old"));
    pull();
    swap("first", "second");
    put(photos("p", count, "new"));
    assertThat(pull(KEEP_MISSING)).isEmpty();
    assertThat(pull()).isEmpty();
    assertThat(files()).contains(photos("p", count, "new"));
    assertThat(files()).filteredOn(file -> file.matches(".*kept.*=old.*")).hasSize(count);
  }

  @Test
  void cardWithTheSameNamesSizesAndTimesReplacesNothing() throws IOException {
    put("p=old");
    FileTime time = Files.getLastModifiedTime(outside.resolve("p"));
    pull();
    swap("first", "second");
    put("p=new");
    Files.setLastModifiedTime(outside.resolve("p"), time);
    assertThat(pull()).containsExactly(ALL_HELD);
    assertThat(pull(OVERWRITE)).containsExactly(ALL_HELD);
    assertThat(files()).containsExactly("p=old");
    assertThat(pull(ALLOW_EMPTY)).isEmpty();
    assertThat(files()).containsExactly("p=new");
  }

  @Test
  void cameraThatCountsFromZeroAgainReplacesNothing() throws IOException {
    put(photos("p", 3, "old"));
    pull();
    deleteFirst("p", 3);
    put(photos("p", 4, "new"));
    assertThat(pull()).containsExactly(ALL_HELD);
    assertThat(files()).containsExactly("p0=old0", "p1=old1", "p2=old2", "p3=new3");
    drive.mkdir("/kept");
    IntStream.range(0, 3).forEach(n -> drive.move("/in/p" + n, "/kept/p" + n));
    assertThat(pull()).isEmpty();
    assertThat(files()).containsExactly(photos("p", 4, "new"));
  }

  @Test
  void filesThatAreAllChangedInPlaceOrRenamedFollow() throws IOException {
    put(photos("d/p", 6, "old"));
    pull();
    put(photos("d/p", 6, "newer"));
    assertThat(pull()).isEmpty();
    rename("d", "e");
    assertThat(pull()).isEmpty();
    assertThat(files()).containsExactly(photos("e/p", 6, "newer"));
  }

  @Test
  void twoCardsInTurnLoseNothingAndTheOneThatIsBackIsFollowed() throws IOException {
    put(photos("a", 9, "first"));
    pull();
    swap("first", "second");
    put("b=second");
    assertThat(pull()).containsExactly(ALL_HELD);
    swap("second", "first");
    assertThat(pull()).containsExactly(ALL_HELD);
    assertThat(files()).hasSize(10);
    delete("a0");
    assertThat(pull()).containsExactly(ALL_HELD);
    assertThat(files()).hasSize(9).contains("b=second");
  }

  @Test
  void replacedFolderHoldsOnlyItsOwnFiles() throws IOException {
    put(photos("card/p", 3, "old"));
    put(photos("other/p", 9, "other"));
    pull();
    Files.move(outside.resolve("card"), outside.resolveSibling("card"));
    put(photos("card/p", 2, "new"));
    put("elsewhere=old2");
    delete("other/p0");
    assertThat(pull()).containsExactly("/card SOURCE_GONE");
    assertThat(files()).hasSize(12).contains(photos("card/p", 3, "old"));
  }

  @Test
  void olderCopyOfTheSourceTakesNothingBack() throws IOException {
    put(photos("p", 9, "text"));
    pull();
    Path copy = Files.createDirectory(outside.resolveSibling("copy"));
    for (int n = 1; n < 9; n++) {
      Files.copy(
          outside.resolve("p" + n), copy.resolve("p" + n), StandardCopyOption.COPY_ATTRIBUTES);
    }
    swap("original", "copy");
    put("p1=older", "p2=newer");
    Files.setLastModifiedTime(outside.resolve("p1"), FileTime.fromMillis(1));
    assertThat(pull()).containsExactly(ALL_HELD);
    assertThat(files()).contains("p0=text0", "p1=text1", "p2=newer");
  }
}
