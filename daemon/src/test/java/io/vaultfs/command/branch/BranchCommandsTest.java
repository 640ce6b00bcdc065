package io.vaultfs.command.branch;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.testing.CommandLineTest;
import io.vaultfs.testing.Drive;
import org.junit.jupiter.api.Test;

class BranchCommandsTest extends CommandLineTest {
  private Drive fork() {
    drive.save("/f", "old");
    given("branch create side");
    return new Drive(vault.on("side").vfs());
  }

  @Test
  void createForksTheTree() {
    drive.save("/f", "text");
    assertPrints(
        "branch create side",
        "Created the branch 'side'; 'vaultfs mount --branch' shows it.",
        "{name: 'side', parent: 'main', time: '2030-01-01T00:10:00Z', mounts: []}");
    assertThat(new Drive(vault.on("side").vfs()).text("/f")).isEqualTo("text");
    assertFails("branch create side", 1, "the branch 'side' exists");
  }

  @Test
  void listNamesEachParent() {
    given("branch create side", "branch create twig --branch side");
    assertPrints(
        "branch list",
        """
        2030-01-01 00:10:00  side  from main
        2030-01-01 00:10:00  twig  from side
        """,
        "[{name: 'side', parent: 'main'}, {name: 'twig', parent: 'side'}]");
    assertFails("branch list --branch none", 2, "leave out --branch");
  }

  @Test
  void mergeAppliesTheChanges() {
    fork().save("/new", "text");
    assertPrints(
        "branch merge side",
        "added  /new\nMerged 'side' into main: 1 change.",
        """
        {branch: 'side', into: 'main', applied: true,
         changes: [{kind: 'added', path: '/new'}], conflicts: []}
        """);
    assertThat(drive.text("/new")).isEqualTo("text");
  }

  @Test
  void conflictStopsTheMergeUntilOneSideIsChosen() {
    fork().save("/f", "theirs");
    drive.save("/f", "ours");

    Outcome outcome = run("branch merge side");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.stderr()).contains("1 conflict, so nothing was merged");
    assertOutput(
        outcome, "conflict  both changed  /f", "{applied: false, conflicts: [{path: '/f'}]}");
    assertThat(drive.text("/f")).isEqualTo("ours");
    given("branch merge side --theirs");
    assertThat(drive.text("/f")).isEqualTo("theirs");
  }

  @Test
  void deleteNeedsConsent() {
    fork().save("/new", "theirs");
    assertFails("branch delete side", 1, "the branch 'side', with 1 unmerged change; pass --yes");
    assertFails("branch delete main --yes", 1, "main is the main tree");
    assertPrints(
        "branch delete side --yes",
        "Deleted the branch 'side', and freed 51 B.",
        "{name: 'side', freedBytes: 51}");
    assertThat(vault.branches().list()).isEmpty();
  }

  @Test
  void cloneCopiesFolders() {
    drive.mkdir("/d");
    drive.save("/d/f", "text");
    assertPrints("clone /d /copy", "Cloned to /copy (2 items).", "{path: '/copy', changed: 2}");
    assertThat(drive.text("/copy/f")).isEqualTo("text");
    assertFails("clone /d/f /copy/f", 1, "/copy/f exists");
  }

  @Test
  void watchReplaysFromItsCursor() {
    drive.mkdir("/d");
    drive.move("/d", "/e");
    assertPrints(
        "watch --since 1",
        "2  2030-01-01 00:10:00  moved    /d -> /e",
        "{cursor: 2, time: '2030-01-01T00:10:00Z', kind: 'moved', path: '/e', from: '/d', type: 'directory'}");
    assertThat(run("watch --since 0").stdout()).hasLineCount(2);
    assertFails("watch --since x", 2, "'x' is not a whole number");
  }
}
