package io.vaultfs.command.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.testing.CommandLineTest;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SourceCommandsTest extends CommandLineTest {
  private static final String COUNTS =
      "1 added, 0 changed, 0 moved, 0 deleted, 0 unchanged, 0 failed; read 5 B";
  private static final String SYNCED =
      """
      {name: 'card', uri: '$TMP/card', dir: '/photos', held: [],
       job: {state: 'done', added: 1, changed: 0, deleted: 0, failed: 0, bytesRead: 5}}
      """;

  @BeforeEach
  void fillCard() throws IOException {
    Files.writeString(Files.createDirectory(folder.resolveSibling("card")).resolve("p"), "photo");
  }

  @Test
  void addCopiesNothingYet() {
    assertPrints(
        "source add card $TMP/card /photos",
        "Added 'card'; 'vaultfs source sync' brings it into /photos.",
        "{name: 'card', uri: '$TMP/card', dir: '/photos', job: null}");
    assertThat(drive.exists("/photos/p")).isFalse();
    assertFails("source add card $TMP/card /other", 1, "the source 'card' exists");
  }

  @Test
  void syncBringsTheFilesIn() {
    given("source add card $TMP/card /photos");
    assertPrints("source sync card", "card: " + COUNTS, "[" + SYNCED + "]");
    assertThat(drive.text("/photos/p")).isEqualTo("photo");
    assertFails("source sync none", 1, "no source is named 'none'");
  }

  @Test
  void listShowsTheLastSync() {
    given("source add card $TMP/card /photos", "source sync card");
    assertPrints(
        "source list",
        "card  $TMP/card -> /photos\n  2030-01-01 00:10:00, done: " + COUNTS,
        "[" + SYNCED + "]");
    assertFails("source list --branch none", 2, "leave out --branch");
  }

  @Test
  void removeKeepsTheFiles() {
    given("source add card $TMP/card /photos", "source sync card");
    assertPrints("source remove card", "Removed 'card'. Its files stay in /photos.", SYNCED);
    assertThat(drive.text("/photos/p")).isEqualTo("photo");
    assertFails("source remove card", 1, "no source is named 'card'");
  }
}
