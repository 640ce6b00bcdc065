package io.vaultfs.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.testing.CommandLineTest;
import io.vaultfs.testing.Drive;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Commands on a vault that a second host has open. */
class SharedVaultCommandsTest extends CommandLineTest {
  private Vault second;

  @Override
  protected Layout newLayout() {
    return stores().newSharedLayout();
  }

  @BeforeEach
  void joinSecond() {
    Path place = folder.resolveSibling("second");
    Vault.join(place, vault.layout().backend(), vault.layout().database(), "");
    second = Vault.open(place, VaultOptions.DEFAULT.withClock(clock));
    new Drive(second.vfs()).save("/f", "old", "new");
  }

  @AfterEach
  void closeSecond() {
    second.close();
  }

  @Test
  void restoreReachesTheOtherHost() {
    assertPrints("restore /f --version 1", "Restored /f (1 item).", "{path: '/f', changed: 1}");
    Drive other = new Drive(second.vfs());
    assertThat(other.text("/f")).isEqualTo("old");
    assertThat(other.versions("/f")).containsExactly("old", "new", "old");
  }

  @Test
  void requestIsCarriedOutOnceWhicheverHostItIsSentTo() {
    given("snapshot create s --request-id 1");
    Vault first = vault;
    vault = second;
    second = first;
    Outcome again = run("snapshot create s --request-id 1");
    assertOutput(again, "Created the snapshot 's'.", "{name: 's'}");
    assertThat(again.stderr()).contains("and not again");
    assertFails("snapshot create s --request-id 2", 1, "the snapshot 's' exists");
  }

  @Test
  void purgeIsRefusedWhileTheOtherHostHasTheFileOpen() {
    try (OpenFile file = new Drive(second.vfs()).open("/f", OpenMode.READ)) {
      assertFails("purge /f --yes", 1, "open");
      assertThat(Drive.readAll(file)).asString(UTF_8).isEqualTo("new");
    }
  }
}
