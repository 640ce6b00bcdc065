package io.vaultfs.command.space;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.maintenance.Retention;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.CommandLineTest;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A text of four bytes takes 49 in a pack. */
class SpaceCommandsTest extends CommandLineTest {
  @BeforeEach
  void saveTwiceAndDelete() {
    drive.save("/f", "old.", "new.");
    drive.save("/gone", "bye.");
    drive.remove("/gone");
    sync();
    clock.advance(Duration.ofHours(1));
  }

  @Test
  void pruneNeedsConsent() {
    String prune = "prune --keep 1 --older-than 0s";
    String dropped = "2 versions, 1 deleted file and 1 past state";
    assertFails(prune, 1, "this would drop " + dropped + " from the whole vault; pass --yes");
    assertPrints(
        prune + " --dry-run",
        "Would drop " + dropped + ".",
        "{versions: 2, deletedFiles: 1, freedBytes: 0}");
    assertThat(drive.versions("/f")).containsExactly("old.", "new.");

    assertPrints(
        prune + " --yes",
        "Dropped " + dropped + ", and freed 98 B.",
        "{versions: 2, deletedFiles: 1, states: 1, freedBytes: 98}");
    assertThat(drive.versions("/f")).containsExactly("new.");
  }

  @Test
  void purgeNeedsConsent() {
    assertFails("purge /f", 1, "this would remove /f with 2 versions for ever; pass --yes");
    assertPrints(
        "purge /f --yes", "Purged /f with 2 versions.", "{files: 1, versions: 2, survivors: []}");
    assertThat(drive.list("/")).isEmpty();
    assertThat(drive.list("/.vault/deleted")).containsExactly("gone");
    assertFails("purge /f --yes", 1, "/f is not in the vault or among its deleted files");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gc", "compact"})
  void collectionFreesWhatPruningLeft(String command) {
    vault.maintenance().prune(Retention.youngerThan(Duration.ZERO, 1), false, Progress.NONE);
    assertPrints(command, "Freed 98 B.", "{chunks: 2, freedBytes: 98}");
    assertThat(drive.text("/f")).isEqualTo("new.");
    assertFails(command + " /f", 2, "PATH only says which vault is meant");
  }
}
