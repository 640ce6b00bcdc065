package io.vaultfs.command.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.testing.CommandLineTest;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SnapshotCommandsTest extends CommandLineTest {
  private static final String MONDAY = "{name: 'monday', time: '2030-01-01T00:10:00Z'}";
  private static final String UNKNOWN = "no snapshot is named 'sunday'; there are: monday";

  @BeforeEach
  void saveAroundSnapshot() {
    drive.save("/f", "old");
    given("snapshot create monday");
    clock.advance(Duration.ofDays(1));
    drive.save("/new", "text");
  }

  @Test
  void createKeepsTheTree() {
    assertPrints(
        "snapshot create tuesday",
        "Created the snapshot 'tuesday'.",
        "{name: 'tuesday', time: '2030-01-02T00:10:00Z'}");
    assertThat(drive.list("/.vault/snapshots/tuesday")).containsExactly("f", "new");
    assertFails("snapshot create monday", 1, "the snapshot 'monday' exists");
  }

  @Test
  void listIsOldestFirst() {
    given("snapshot create later");
    assertPrints(
        "snapshot list",
        "2030-01-01 00:10:00  monday\n2030-01-02 00:10:00  later",
        "[" + MONDAY + ", {name: 'later'}]");
    assertFails("snapshot list --branch none", 1, "no branch is named 'none'");
  }

  @Test
  void diffListsWhatHasChangedSince() {
    assertPrints(
        "snapshot diff monday",
        "added  /new",
        "[{kind: 'added', path: '/new', type: 'file', from: null}]");
    assertFails("snapshot diff sunday", 1, UNKNOWN);
  }

  @Test
  void rollbackSaysHowToUndoIt() {
    String undo = "before-rollback-2030-01-02T00-10-00";
    assertFails("snapshot rollback sunday", 1, UNKNOWN);
    assertPrints(
        "snapshot rollback monday",
        "Rolled back to 'monday'. To undo: vaultfs snapshot rollback " + undo,
        "{snapshot: 'monday', undo: '" + undo + "'}");
    assertThat(drive.list("/")).containsExactly("f");
    given("snapshot rollback " + undo);
    assertThat(drive.list("/")).containsExactly("f", "new");
  }

  @Test
  void deleteNeedsConsent() {
    assertFails("snapshot delete monday", 1, "this would delete the snapshot 'monday'; pass --yes");
    assertFails("snapshot delete sunday --yes", 1, UNKNOWN);
    assertPrints("snapshot delete monday --yes", "Deleted the snapshot 'monday'.", MONDAY);
    assertThat(drive.list("/.vault/snapshots")).isEmpty();
  }
}
