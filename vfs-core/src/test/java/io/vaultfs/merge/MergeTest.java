package io.vaultfs.merge;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.FileType;
import io.vaultfs.history.Difference;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergeTest extends VaultTest {
  private Drive branch;

  @BeforeEach
  void fork() {
    drive.mkdir("/d", "/e");
    drive.save("/d/a.txt", "a");
    drive.save("/b", "b");
    vault.branches().create("x", vault.history(), null);
    branch = new Drive(vault.on("x").vfs());
  }

  @AfterEach
  void check() {
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
  }

  private Merged merge(Settlement settlement) {
    return vault.merge("x", settlement, false, Progress.NONE);
  }

  /** The files with their texts, and the empty folders. */
  private String tree() {
    return describe("").collect(Collectors.joining(" "));
  }

  private Stream<String> describe(String path) {
    if (drive.stat(path).type() == FileType.FILE) {
      return Stream.of(path + "=" + drive.text(path));
    }
    List<String> names = drive.list(path);
    return names.isEmpty()
        ? Stream.of(path + "/")
        : names.stream().flatMap(name -> describe(path + "/" + name));
  }

  /** Steps such as "save /a text", "replace /a text", "mv /a /b", "rm /a" and "mkdir /a". */
  private static void play(Drive on, String steps) {
    for (String step : steps.split("; ", -1)) {
      String[] words = step.split(" ", -1);
      switch (words[0]) {
        case "save" -> on.save(words[1], words[2]);
        case "replace" -> {
          on.save("/draft", words[2]);
          on.move("/draft", words[1]);
        }
        case "mv" -> on.move(words[1], words[2]);
        case "rm" -> on.remove(words[1]);
        default -> on.mkdir(words[1]);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      save /b 1                | save /d/a.txt 2            | /b=1 /d/a.txt=2 /e/
      mv /d/a.txt /e/c         | save /d/a.txt 2            | /b=b /d/ /e/c=2
      replace /d/a.txt 1       | mv /d/a.txt /e/c           | /b=b /d/ /e/c=1
      mv /d /e/f               | replace /d/a.txt 2         | /b=b /e/f/a.txt=2
      mv /d /f                 | save /d/n 2                | /b=b /e/ /f/a.txt=a /f/n=2
      save /b 1                | mv /b /c; replace /c b     | /c=1 /d/a.txt=a /e/
      save /b same             | replace /b same            | /b=same /d/a.txt=a /e/
      mkdir /n; save /n/1 1    | mkdir /n; save /n/2 2      | /b=b /d/a.txt=a /e/ /n/1=1 /n/2=2
      rm /b                    | rm /b; rm /d               | /e/
      save /e/1 1              | mv /b /t; mv /d /b; mv /t /d | /b/a.txt=a /d=b /e/1=1
      """)
  void joinsChangesThatDoNotConflict(String ours, String theirs, String expected) {
    play(drive, ours);
    play(branch, theirs);
    String before = tree();
    Merged planned = vault.merge("x", Settlement.NONE, true, Progress.NONE);
    assertThat(tree()).isEqualTo(before);

    Merged merged = merge(Settlement.NONE);
    crash();
    assertThat(merged.conflicts()).isEmpty();
    assertThat(merged.changes()).isEqualTo(planned.changes());
    assertThat(tree()).isEqualTo(expected);
    assertThat(merge(Settlement.NONE).changes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      save /d/a.txt 1 | replace /d/a.txt 2 | BOTH_CHANGED /d/a.txt        | OURS      | /b=b /d/a.txt=1 /e/
      save /d/a.txt 1 | replace /d/a.txt 2 | BOTH_CHANGED /d/a.txt        | THEIRS    | /b=b /d/a.txt=2 /e/
      save /d/a.txt 1 | replace /d/a.txt 2 | BOTH_CHANGED /d/a.txt        | KEEP_BOTH | /b=b /d/a (x).txt=2 /d/a.txt=1 /e/
      rm /b           | save /b 2          | CHANGED_AND_DELETED /b       | OURS      | /d/a.txt=a /e/
      rm /b           | save /b 2          | CHANGED_AND_DELETED /b       | KEEP_BOTH | /b=2 /d/a.txt=a /e/
      save /b 1       | rm /b              | CHANGED_AND_DELETED /b       | THEIRS    | /d/a.txt=a /e/
      save /b 1       | rm /b              | CHANGED_AND_DELETED /b       | KEEP_BOTH | /b=1 /d/a.txt=a /e/
      rm /d           | save /d/n 2        | CHANGED_AND_DELETED /d/n     | OURS      | /b=b /e/
      rm /d           | save /d/n 2        | CHANGED_AND_DELETED /d/n     | THEIRS    | /b=b /d/n=2 /e/
      save /d/n 1     | rm /d              | CHANGED_AND_DELETED /d/n     | KEEP_BOTH | /b=b /d/n=1 /e/
      save /n 1       | save /n 2          | SAME_NAME /n                 | THEIRS    | /b=b /d/a.txt=a /e/ /n=2
      save /n 1       | mkdir /n           | SAME_NAME /n                 | OURS      | /b=b /d/a.txt=a /e/ /n=1
      save /n 1       | mkdir /n           | SAME_NAME /n                 | KEEP_BOTH | /b=b /d/a.txt=a /e/ /n=1 /n (x)/
      mv /b /c        | mv /b /e/c         | BOTH_MOVED /c                | THEIRS    | /d/a.txt=a /e/c=b
      mv /d /e/d      | mv /e /d/e         | CYCLE /e                     | OURS      | /b=b /e/d/a.txt=a
      mv /d /e/d      | mv /e /d/e         | CYCLE /e                     | THEIRS    | /b=b /d/a.txt=a /d/e/
      """)
  void conflictChangesNothingUntilSettled(
      String ours, String theirs, String conflict, Settlement settlement, String expected) {
    play(drive, ours);
    play(branch, theirs);
    String before = tree();

    Merged refused = merge(Settlement.NONE);
    assertThat(refused.applied()).isFalse();
    assertThat(refused.conflicts())
        .extracting(each -> each.kind() + " " + each.path())
        .containsExactly(conflict);
    assertThat(tree()).isEqualTo(before);

    assertThat(merge(settlement).applied()).isTrue();
    assertThat(tree()).isEqualTo(expected);
    assertThat(merge(Settlement.NONE))
        .satisfies(
            again -> assertThat(again.changes()).isEmpty(),
            again -> assertThat(again.conflicts()).isEmpty());
  }

  @Test
  void mergingAgainBringsOnlyWhatIsNew() {
    play(branch, "save /b 2; save /n 2; mkdir /m");
    play(drive, "mkdir /m");
    merge(Settlement.NONE);
    play(drive, "save /b 3; mv /n /e/n");
    forgetHistory(5);
    play(branch, "replace /n 4; save /m/k 5");

    assertThat(merge(Settlement.NONE).changes())
        .extracting(Difference::path)
        .containsExactly(path("/e/n"), path("/m/k"));
    assertThat(tree()).isEqualTo("/b=3 /d/a.txt=a /e/n=4 /m/k=5");
    assertThat(drive.versions("/b")).containsExactly("b", "2", "3");
  }

  @Test
  void joinsTagsOneByOne() {
    vault.tags().add(List.of("ours"), List.of(path("/b")));
    vault.on("x").tags().add(List.of("theirs"), List.of(path("/b")));
    branch.save("/b", "2");

    assertThat(merge(Settlement.NONE).conflicts()).isEmpty();
    assertThat(vault.tags().of(path("/b"))).containsExactly("ours", "theirs");
  }

  @Test
  void neverOverwritesWhatWasSavedWhileItPlanned() {
    branch.save("/b", "2");
    AtomicInteger saves = new AtomicInteger();

    Merged merged =
        vault.merge(
            "x",
            Settlement.NONE,
            false,
            (stage, count) -> drive.save("/b", "late" + saves.incrementAndGet()));
    assertThat(merged.conflicts())
        .extracting(Conflict::kind)
        .containsExactly(Conflict.Kind.BOTH_CHANGED);
    assertThat(drive.text("/b")).isEqualTo("late" + saves);
  }

  @Test
  void endsBesideWriterThatNeverRests() {
    branch.save("/b", "2");

    assertThat(
            vault
                .merge(
                    "x",
                    Settlement.NONE,
                    false,
                    (stage, count) -> drive.save("/busy", clock.instant().toString()))
                .applied())
        .isTrue();
    assertThat(drive.text("/b")).isEqualTo("2");
  }

  @Test
  void isOneCommitWhoseCostFollowsTheChange() {
    IntStream.range(0, 2000).forEach(i -> drive.save("/e/" + i, "x"));
    vault.branches().create("y", vault.history(), null);
    play(new Drive(vault.on("y").vfs()), "save /b 2; mv /d /e/d; save /e/n 3");
    sync();
    List<String> calls = new CopyOnWriteArrayList<>();
    spy.onCall(calls::add);

    vault.merge("y", Settlement.NONE, false, Progress.NONE);
    assertThat(calls).containsOnlyOnce("backend.commit").hasSizeLessThan(1000);
  }
}
