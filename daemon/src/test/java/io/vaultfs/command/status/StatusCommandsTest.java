package io.vaultfs.command.status;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.testing.CommandLineTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StatusCommandsTest extends CommandLineTest {
  @BeforeEach
  void saveTwice() {
    drive.mkdir("/d");
    drive.save("/d/f", "old.", "new text");
  }

  @Test
  void syncCommitsWhatWasWritten() {
    assertPrints("sync", "", "{commit: 2}");
    crash();
    assertThat(drive.text("/d/f")).isEqualTo("new text");
    assertFails("sync /d", 2, "PATH only says which vault is meant");
  }

  @Test
  void statusDescribesTheVault() {
    sync();
    if (form == Form.TEXT) {
      assertThat(run("status").stdout().lines())
          .containsSubsequence(
              "vault          $TMP/vault",
              "backend        " + backend(),
              "mounted        no",
              "commit         2",
              "uncommitted    0 B",
              "last error     none");
    } else {
      assertPrints(
          "status",
          "",
          "{vault: '$TMP/vault', backend: '%s', mounted: false, commit: 2, uncommittedBytes: 0, hosts: []}"
              .formatted(backend()));
    }
    assertFails("status --branch none", 1, "no branch is named 'none'");
  }

  @Test
  void statsPartsLiveDataFromHistory() {
    if (form == Form.TEXT) {
      assertThat(run("stats").stdout())
          .startsWith("1 file and 1 folder hold 8 B.")
          .containsPattern("live +53 B")
          .containsPattern("history +49 B")
          .endsWith("Largest holders of history:\n  49 B  /d/f\n");
    } else {
      assertPrints(
          "stats",
          "",
          """
          {files: 1, folders: 1, fileBytes: 8, liveBytes: 53, historyBytes: 49,
           largestHistories: [{path: '/d/f', bytes: 49}]}
          """);
    }
    assertFails("stats --count 1", 2, "needs --watch");
  }
}
