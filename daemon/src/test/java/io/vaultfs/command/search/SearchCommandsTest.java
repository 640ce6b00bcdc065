package io.vaultfs.command.search;

import io.vaultfs.testing.CommandLineTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What needs no search process. The rest is in system-tests, as that process is the built program.
 */
class SearchCommandsTest extends CommandLineTest {
  @Test
  void indexStatusCountsWhatIsNotIndexedYet() {
    drive.save("/f", "text");
    sync();
    assertPrints(
        "index status",
        """
        engine     not started yet
        process    not running
        documents  0
        backlog    1 file
        """,
        "{engine: null, pid: null, documents: 0, backlog: 1, skipped: [], semantic: null}");
  }

  @ParameterizedTest
  @CsvSource({
    "search x --history --semantic, 2, give only one of",
    "search x --limit 0, 2, --limit needs a number from 1 to 100000",
    "search x --under /nothing, 1, /nothing is not in the vault",
    "similar /f, 1, search by meaning is off",
    "index status --branch none, 1, no branch is named 'none'",
    "index wait --branch none, 1, no branch is named 'none'",
    "index rebuild --branch none, 1, no branch is named 'none'",
  })
  void refuses(String line, int status, String message) {
    drive.save("/f", "text");
    assertFails(line, status, message);
  }
}
