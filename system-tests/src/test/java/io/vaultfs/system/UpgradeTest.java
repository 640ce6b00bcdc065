package io.vaultfs.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.support.Progress;
import io.vaultfs.tags.Tag;
import io.vaultfs.testing.Spy;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The step from the first format, cut short. A mount test compares all of the same fixtures. */
class UpgradeTest {
  @ParameterizedTest
  @ValueSource(strings = {"lmdb", "sqlite"})
  void stepIsRepeatedAfterCrashBeforeOrAfterItsCommit(String backend, @TempDir Path scratch)
      throws IOException, InterruptedException {
    Path fixture =
        Path.of(
            System.getProperty("vaultfs.checkout"),
            "system-tests/src/test/fixtures/format1-" + backend + ".tar.gz");
    assertThat(
            new ProcessBuilder("tar", "-xzf", fixture.toString(), "--no-same-owner")
                .directory(scratch.toFile())
                .start()
                .waitFor())
        .isZero();
    Path folder = scratch.resolve("vault");
    String first = Files.readString(folder.resolve("format"));

    Spy spy = new Spy();
    spy.failOn("backend.commit", "the power is off");
    assertThatThrownBy(() -> Vault.open(folder, spy.watching(VaultOptions.DEFAULT)))
        .hasMessageContaining("the power is off");
    assertThat(folder.resolve("format")).hasContent(first);
    Vault.open(folder).close();
    Files.writeString(folder.resolve("format"), first);

    try (Vault vault = Vault.open(folder)) {
      assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
      assertThat(vault.tags().list())
          .containsExactly(new Tag("tax 2026", null, 2), new Tag("日本", null, 1));
    }
  }
}
