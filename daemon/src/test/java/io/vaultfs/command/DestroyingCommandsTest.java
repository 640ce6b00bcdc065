package io.vaultfs.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.cli.InProcess;
import io.vaultfs.settings.Setting;
import io.vaultfs.store.Key;
import io.vaultfs.store.Receipt;
import io.vaultfs.testing.Transcript;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.vault.Inside;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands that discard do what their words say and what was confirmed, and no more. */
class DestroyingCommandsTest extends VaultTest {
  /** Agrees to the first question, after doing something else, and to no later one. */
  private static final class User extends Transcript {
    final List<String> questions = new ArrayList<>();
    Runnable meanwhile = () -> {};

    @Override
    public boolean ask(String question) {
      questions.add(question);
      if (questions.size() == 1) {
        meanwhile.run();
      }
      return questions.size() == 1;
    }
  }

  private final User user = new User();

  private int run(String line) {
    return InProcess.runAsking(vault, List.of(line.split(" ", -1)), user);
  }

  private void delete(String path) {
    drive.save(path, "text");
    drive.remove(path);
    sync();
  }

  @ParameterizedTest
  @CsvSource({
    "prune --older-than 6M -y, minutes or months",
    "prune --older-than 6m -y, minutes or months",
    "config set history.deleted 6m, minutes or months",
    "prune --older-than 9d --older-than 0s -y, given twice",
    "prune /d --older-than 0s -y, which vault is meant",
    "purge /d/. -y, ends in a dot",
    "purge /x/../d -y, goes up",
    "purge /d/f/ -y, not a folder",
    "purge /.vault/deleted/gone -y, only a view",
    "stats --count 1, needs --watch",
    "'tag remove a, /d', empty tag",
  })
  void unclearWordsAreRefused(String line, String message) {
    drive.mkdir("/d");
    drive.save("/d/f", "text");
    delete("/gone");
    clock.advance(Duration.ofHours(1));

    assertThat(run(line)).isEqualTo(2);
    assertThat(user.all()).contains(message);
    assertThat(drive.list("/d")).containsExactly("f");
    assertThat(drive.list("/.vault/deleted")).containsExactly("gone");
  }

  @Test
  void storedAmbiguousAgeIsReadInTheWayThatLosesNothing() throws IOException {
    Files.writeString(
        vault.folder().settings(),
        "history.deleted = 6M\nhistory.daily = 43200M\nhistory.every-commit = 5m\nremote.lease = 1M\n");
    reopen();

    assertThat(vault.settings().get(Setting.DELETED)).isEqualTo(Duration.ofDays(180));
    assertThat(vault.settings().get(Setting.EVERY_COMMIT)).isEqualTo(Duration.ofMinutes(5));
    assertThat(vault.settings().get(Setting.REMOTE_LEASE)).isEqualTo(Duration.ofMinutes(1));
    assertThat(run("prune -y")).isZero();
    assertThat(user.all()).contains("history.deleted = 6M could mean minutes or months");
    assertThat(run("config set history.deleted 6months")).isZero();
    assertThat(vault.settings().warnings()).singleElement().asString().contains("history.daily");
  }

  @Test
  void settingsThatCannotBeReachedAreNotTakenForTheDefaults() throws IOException {
    Files.deleteIfExists(vault.folder().settings());
    Files.createSymbolicLink(vault.folder().settings(), folder.resolveSibling("unplugged"));

    assertThat(run("config get history.deleted")).isEqualTo(1);
    assertThat(user.all()).contains("cannot read");
  }

  @Test
  void pruneSparesWhatIsDeletedWhileItAsks() {
    delete("/before");
    user.meanwhile = () -> delete("/during");

    assertThat(run("prune --older-than 0s")).isZero();
    assertThat(drive.list("/.vault/deleted")).containsExactly("during");
  }

  @Test
  void purgeAsksAgainIfAnotherFileHasTakenThePath() {
    drive.save("/f", "private");
    drive.save("/g", "precious");
    user.meanwhile =
        () -> {
          drive.move("/f", "/h");
          drive.move("/g", "/f");
        };

    assertThat(run("purge /f")).isEqualTo(1);
    assertThat(user.questions).hasSize(2);
    assertThat(drive.text("/f")).isEqualTo("precious");
  }

  @Test
  void requestIdsOutliveTheirTextAfterPurge() {
    drive.save("/private", "text");
    drive.save("/f", "text");
    assertThat(run("clone /f /private-copy --request-id 1")).isZero();
    assertThat(run("purge /private-copy -y --request-id 2")).isZero();
    assertThat(run("purge /private -y --request-id 3")).isZero();
    drive.save("/private", "new");

    assertThat(run("clone /f /private-copy --request-id 1")).isZero();
    assertThat(run("purge /private -y --request-id 3")).isZero();

    assertThat(drive.list("/")).containsExactly("f", "private");
    assertThat(Inside.store(vault).committed().all(Receipt.TABLE, Key.EMPTY))
        .extracting(row -> row.value().output())
        .containsExactly("", "", "");
  }

  @Test
  void settingIsChangedOncePerRequest() {
    assertThat(run("config set history.deleted 1d --request-id 1")).isZero();
    assertThat(run("config set history.deleted 90d")).isZero();
    assertThat(run("config set history.deleted 1d --request-id 1")).isZero();
    assertThat(vault.settings().text(Setting.DELETED)).isEqualTo("90d");
  }

  @Test
  void tagDeletedOnBranchKeepsItsColour() {
    drive.save("/f", "text");
    assertThat(run("tag add urgent /f --color red")).isZero();
    assertThat(run("branch create side")).isZero();
    assertThat(run("tag delete urgent --branch side")).isZero();
    assertThat(vault.tags().describe("urgent").color()).isEqualTo("red");
  }
}
