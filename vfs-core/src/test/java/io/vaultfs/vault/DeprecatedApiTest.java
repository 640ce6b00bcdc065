package io.vaultfs.vault;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.testing.VaultTest;
import org.junit.jupiter.api.Test;

/** The deprecated methods still answer. */
@SuppressWarnings("deprecation")
class DeprecatedApiTest extends VaultTest {
  @Test
  void theyLeadToTheBranchThatTheyAreAskedOf() {
    drive.mkdir("/d");
    drive.save("/d/f", "1", "2");
    vault.branches().create("b", vault.history(), null);
    drive.remove("/d/f");
    Vault branch = vault.on("b");

    assertThat(vault.cluster()).isEmpty();
    assertThat(branch.tree()).isSameAs(branch.history().live()).isNotSameAs(vault.tree());
    assertThat(branch.history().recorder()).isNotSameAs(vault.history().recorder());
    assertThat(branch.history().place(path("/d/f")).live()).isPresent();
    assertThat(vault.history().place(path("/d/f")).live()).isEmpty();
    assertThat(vault.history().place(path("/d/f")).versions()).hasSize(2);
    assertThat(vault.history().place(VaultPath.ROOT).liveIno()).contains(Ino.ROOT);
  }
}
