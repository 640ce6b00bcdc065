package io.vaultfs.command.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.testing.CommandLineTest;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HistoryCommandsTest extends CommandLineTest {
  private static final String UNKNOWN = "/nothing is not in the vault or among its deleted files";

  @BeforeEach
  void saveTwiceAndDelete() {
    drive.save("/notes", "one\n");
    sync();
    clock.advance(Duration.ofHours(1));
    drive.save("/notes", "one\ntwo\n");
    drive.save("/gone", "bye\n");
    drive.remove("/gone");
    sync();
  }

  @Test
  void logListsVersions() {
    assertPrints(
        "log /notes",
        """
        1  2030-01-01 00:10:00  4 B
        2  2030-01-01 01:10:00  8 B
        """,
        """
        [{version: 1, time: '2030-01-01T00:10:00Z', size: 4},
         {version: 2, time: '2030-01-01T01:10:00Z', size: 8}]
        """);
    assertFails("log /nothing", 1, UNKNOWN);
  }

  @Test
  void catPrintsAnEarlierVersion() {
    assertPrints("cat /notes --version 1", "one\n", "{path: '/notes', text: 'one\\n'}");
    Outcome earlier = run("cat /notes --at 2030-01-01T01:00:00Z");
    assertOutput(earlier, "one\n", "{text: 'one\\n'}");
    assertThat(earlier.stderr()).startsWith("Using the state of 2030-01-01 00:10:00");
    assertFails("cat /notes --version 9", 1, "/notes has no version 9; it has versions 1 to 2");
  }

  @Test
  void diffComparesTwoVersions() {
    String diff = "--- /notes\tversion 1\n+++ /notes\tversion 2\n@@ -1 +1,2 @@\n one\n+two\n";
    assertPrints("diff /notes 1 2", diff, "{path: '/notes', from: 1, to: 2, diff: '" + diff + "'}");
    assertFails("diff /notes 1 9", 1, "/notes has no version 9");
  }

  @Test
  void deletedListsWhatCanBeRestored() {
    assertPrints(
        "deleted",
        "2030-01-01 01:10:00  4 B  /gone",
        "[{path: '/gone', type: 'file', size: 4, time: '2030-01-01T01:10:00Z'}]");
    assertFails("deleted /nothing", 1, UNKNOWN);
  }

  @Test
  void restoreBringsBackVersionsAndDeletedFiles() {
    assertPrints(
        "restore /notes --version 1", "Restored /notes (1 item).", "{path: '/notes', changed: 1}");
    assertPrints("restore /gone", "Restored /gone (1 item).", "{path: '/gone', changed: 1}");
    assertThat(drive.versions("/notes")).containsExactly("one\n", "one\ntwo\n", "one\n");
    assertThat(drive.text("/gone")).isEqualTo("bye\n");
    assertFails("restore /nothing", 1, UNKNOWN);
  }
}
