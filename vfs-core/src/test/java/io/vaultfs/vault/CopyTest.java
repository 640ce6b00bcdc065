package io.vaultfs.vault;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Reason;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.BackendsTest;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.Forgery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Backups and migrations. */
class CopyTest extends BackendsTest {
  private Path target() {
    return folder.resolveSibling("copy");
  }

  /** The same one, if there is only one. */
  private String otherBackend() {
    List<String> all = stores().localBackends();
    return all.get((all.indexOf(backend()) + 1) % all.size());
  }

  private Copied backUp() {
    return vault.copier().backUp(target(), false, Progress.NONE);
  }

  private void inCopy(Consumer<Drive> check) {
    try (Vault copy = Vault.open(target())) {
      assertThat(copy.checker().check(true, Progress.NONE).findings()).isEmpty();
      check.accept(new Drive(copy.vfs()));
    }
  }

  /** Ends the work at its nth report. */
  private static Progress stoppingAt(int report) {
    AtomicInteger reports = new AtomicInteger();
    return (stage, count) -> {
      if (reports.incrementAndGet() == report) {
        throw new CancellationException();
      }
    };
  }

  @Test
  void backupCopiesOnlyNewPacksAndDropsFreedOnes() {
    drive.write("/old", Drive.randomBytes(1, 300_000));
    assertThat(backUp().packs()).isEqualTo(1);
    drive.save("/new", "one", "two");
    Copied second = backUp();
    assertThat(List.of(second.packs(), second.keptPacks())).containsExactly(1L, 1L);
    assertThat(second.bytes()).isLessThan(1000);
    inCopy(copy -> assertThat(copy.versions("/new")).containsExactly("one", "two"));
    drive.remove("/old");
    forgetHistory(1);
    backUp();
    assertThat(HostFiles.size(target().resolve("packs"))).isLessThan(1000);
    inCopy(copy -> assertThat(copy.list("/")).containsExactly("new"));
  }

  @Test
  void fullBackupReplacesWhatHasRottedThere() throws IOException {
    drive.write("/padding", Drive.randomBytes(1, 9000));
    sync();
    drive.save("/f", "precious");
    backUp();
    Forgery.replace(target().resolve("packs/00000/00000001.pack"), "precious", "rotted!!");
    assertThat(vault.copier().backUp(target(), true, Progress.NONE).packs()).isEqualTo(1);
    inCopy(copy -> assertThat(copy.text("/f")).isEqualTo("precious"));
  }

  @Test
  void backupBesideWriterIsOfOneMoment() {
    drive.save("/a", "0");
    drive.save("/b", "0");
    int[] step = {0};
    Progress writing =
        (stage, count) -> {
          if (step[0] < 40) {
            List.of("/a", "/b").forEach(path -> drive.save(path, "step " + step[0]));
            step[0]++;
            sync();
          }
        };
    vault.copier().backUp(target(), false, writing);
    inCopy(
        copy ->
            assertThat(copy.text("/a")).isEqualTo(copy.text("/b")).isNotEqualTo(drive.text("/a")));
  }

  @Test
  void workCutShortLeavesNoVaultOrTheEarlierBackup() {
    drive.save("/f", "one");
    String other = otherBackend();
    int stops = 0;
    for (boolean done = false; !done; stops += 3) {
      try {
        done =
            vault
                .copier()
                .migrate(target(), Layout.local(other), stoppingAt(stops + 1))
                .backend()
                .equals(other);
      } catch (CancellationException e) {
        assertRefused(Reason.NOT_FOUND, "is not a vault", () -> Vault.open(target()));
      }
    }
    assertThat(stops).isGreaterThan(20);
    inCopy(copy -> assertThat(copy.text("/f")).isEqualTo("one"));
  }

  @Test
  void updateCutShortLeavesTheEarlierBackup() {
    drive.save("/f", "one");
    backUp();
    drive.save("/f", "two");
    forgetHistory(1);
    for (int stop = 1; ; stop += 3) {
      try {
        vault.copier().backUp(target(), false, stoppingAt(stop));
        break;
      } catch (CancellationException e) {
        inCopy(copy -> assertThat(copy.text("/f")).isEqualTo("one"));
      }
    }
    inCopy(copy -> assertThat(copy.text("/f")).isEqualTo("two"));
  }

  @Test
  void backupNeverReplacesWhatMayBeTheOnlyCopy() throws IOException {
    drive.save("/f", "precious");
    backUp();
    Path stranger = folder.resolveSibling("stranger");
    Vault.create(stranger, backend());
    try (Vault other = Vault.open(stranger)) {
      assertRefused(
          Reason.EXISTS,
          "not a backup of this vault",
          () -> other.copier().backUp(target(), false, Progress.NONE));
    }
    Files.delete(vault.folder().packs().resolve("00000/00000001.pack"));
    assertRefused(Reason.IO_ERROR, "pack 1 is missing, so the backup is left", this::backUp);
    assertThat(
            vault.copier().backUp(folder.resolveSibling("rescue"), false, Progress.NONE).faults())
        .containsExactly("pack 1 is missing");
    inCopy(copy -> copy.save("/g", copy.text("/f")));
    assertRefused(Reason.EXISTS, "has been written to", this::backUp);
  }

  @Test
  void migrationRefusesDamage() throws IOException {
    drive.save("/f", "precious");
    sync();
    Forgery.replace(vault.folder().packs().resolve("00000/00000001.pack"), "precious", "tampered");
    assertRefused(
        Reason.IO_ERROR,
        "nothing was migrated",
        () -> vault.copier().migrate(target(), Layout.local(otherBackend()), Progress.NONE));
    assertThat(new VaultFolder(target()).isVault()).isFalse();
  }
}
