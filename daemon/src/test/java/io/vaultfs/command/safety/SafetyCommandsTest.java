package io.vaultfs.command.safety;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.testing.CommandLineTest;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.Forgery;
import io.vaultfs.vault.Vault;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SafetyCommandsTest extends CommandLineTest {
  @BeforeEach
  void save() {
    drive.save("/f", "precious");
    sync();
  }

  private void forge() throws IOException {
    vault.close();
    Forgery.replace(vault.folder().packs().resolve("00000/00000001.pack"), "precious", "tampered");
    open();
  }

  private void assertCopied(String line) {
    Outcome outcome = run(line);
    assertThat(outcome.stderr()).isEmpty();
    assertThat(outcome.status()).isZero();
    if (form == Form.TEXT) {
      assertThat(outcome.stdout())
          .matches("Copied \\d+ records and 1 pack \\(61 B\\) to \\$TMP/copy.\n");
    } else {
      assertOutput(outcome, "", "{vault: '$TMP/copy', packs: 1, bytes: 61, faults: []}");
    }
    try (Vault copy = Vault.open(folder.resolveSibling("copy"))) {
      assertThat(new Drive(copy.vfs()).text("/f")).isEqualTo("precious");
    }
  }

  @Test
  void fsckCountsWhatItChecked() {
    assertPrints(
        "fsck --full",
        "The vault is clean: 2 inodes and 1 chunk checked in full.",
        "{clean: true, full: true, inodes: 2, chunks: 1, findings: []}");
  }

  @Test
  void fsckNamesTheDamagedFile() throws IOException {
    forge();
    Outcome outcome = run("fsck --full");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.stdout()).contains("/f").doesNotContain("is clean", "\"clean\": true");
  }

  @Test
  void backupMakesVaultThatOpens() throws IOException {
    assertCopied("backup $TMP/vault $TMP/copy");
    Files.createFile(Files.createDirectory(folder.resolveSibling("taken")).resolve("own"));
    assertFails("backup $TMP/vault $TMP/taken", 1, "$TMP/taken is not a vault and not empty");
  }

  @Test
  void migrateMakesVaultThatOpens() {
    // With nothing to index, the copy needs no search process.
    given("config set search.ignore *");
    assertFails("migrate $TMP/vault $TMP/copy", 2, "name the new backend with --backend");
    assertFails("migrate $TMP/vault $TMP/copy --backend paper", 2, "there is no backend 'paper'");
    assertCopied("migrate $TMP/vault $TMP/copy --backend " + backend());
  }

  @Test
  void adoptMakesBackupItsOwnVault() {
    given("backup $TMP/vault $TMP/copy");
    vault.close();
    folder = folder.resolveSibling("copy");
    open();

    assertFails("adopt", 1, "which 'backup' no longer updates; pass --yes");
    assertPrints(
        "adopt --yes",
        "$TMP/copy is now a vault of its own.",
        "{vault: '$TMP/copy', backup: true, bucket: false, dryRun: false}");
    assertPrints("adopt", "$TMP/copy is a vault of its own already.", "{backup: false}");
  }

  @Test
  void sealKeepsSnapshotOfWhatItSigns() {
    Outcome outcome = run("seal --keys $TMP/keys");
    assertThat(outcome.status()).isZero();
    if (form == Form.TEXT) {
      assertThat(outcome.stdout())
          .matches("seal +1\nroot +[0-9a-f]{64}\nkey +[0-9a-f]{32}\nsnapshot +seal-1\n");
    } else {
      assertOutput(
          outcome,
          "",
          "{number: 1, time: '2030-01-01T00:10:00Z', previous: '%s', snapshot: 'seal-1'}"
              .formatted("0".repeat(64)));
    }
    assertThat(drive.text("/.vault/snapshots/seal-1/f")).isEqualTo("precious");
    given("branch create side");
    assertFails("seal --keys $TMP/keys --branch side", 2, "sealing works on the main tree only");
  }

  @Test
  void verifyListsChangesSinceTheSeal() {
    assertFails("verify --keys $TMP/keys", 1, "the vault has no seal");
    given("seal --keys $TMP/keys");
    drive.save("/new", "text");
    assertPrints(
        "verify --keys $TMP/keys",
        "1 seal verified. Changed since the last:\nadded  /new",
        "{intact: true, seals: 1, breaches: [], changes: [{kind: 'added', path: '/new'}]}");
  }

  @Test
  void verifyNamesTheForgedFile() throws IOException {
    given("seal --keys $TMP/keys");
    forge();
    Outcome outcome = run("verify --keys $TMP/keys");
    assertThat(outcome.status()).isEqualTo(1);
    if (form == Form.TEXT) {
      assertThat(outcome.stdout()).startsWith("Seal 1: /f ");
    } else {
      assertOutput(outcome, "", "{intact: false, breaches: [{seal: 1, path: '/f'}]}");
    }
  }
}
