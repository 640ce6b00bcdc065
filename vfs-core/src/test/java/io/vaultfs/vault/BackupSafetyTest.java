package io.vaultfs.vault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.seal.DeviceKey;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Identity;
import io.vaultfs.store.Key;
import io.vaultfs.store.Sessions;
import io.vaultfs.store.StoredRows;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.EmptySource;
import io.vaultfs.testing.Folders;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.TreeTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an update of a backup refuses to lose, and what it puts up with. */
class BackupSafetyTest extends VaultTest {
  private Path target() {
    return folder.resolveSibling("backup");
  }

  private Copied backUp(Vault source) {
    return source.copier().backUp(target(), false, Progress.NONE);
  }

  private void in(Path path, Consumer<Vault> work) {
    try (Vault other = Vault.open(path, VaultOptions.DEFAULT.withClock(clock))) {
      work.accept(other);
    }
  }

  private void assertBackupHas(String file, String text) {
    in(
        target(),
        backup -> {
          assertThat(backup.checker().check(true, Progress.NONE).findings()).isEmpty();
          assertThat(new Drive(backup.vfs()).text(file)).isEqualTo(text);
        });
  }

  private Path copyOfFolder() {
    vault.close();
    Path copy = Folders.copy(folder, folder.resolveSibling("twin"));
    open();
    return copy;
  }

  private static void writeNotes(Vault other) {
    for (int i = 0; i < 5; i++) {
      new Drive(other.vfs()).save("/note", "draft " + i);
      other.vfs().sync();
    }
  }

  /** Leaves a vault as a program that knew no sessions and no digest would have. */
  private void makeOld(Path path) {
    in(
        path,
        other ->
            Inside.store(other)
                .update(
                    transaction ->
                        transaction.delete(Counter.TABLE, new Counter("origin-digest").key())));
    try (StorageBackend records =
        Backends.named(backend()).open(new VaultFolder(path).metadata(), false)) {
      List<StorageCommand.Cell> cells = new ArrayList<>();
      new StoredRows(records)
          .all(Sessions.TABLE, Key.EMPTY)
          .forEach(row -> cells.add(Sessions.TABLE.cell(row.key(), null)));
      records.commit(new StorageCommand(List.of(), cells));
    }
  }

  private void makeBothOld() {
    vault.close();
    makeOld(folder);
    makeOld(target());
    open();
  }

  @Test
  void copyThatWentItsOwnWayIsRefusedWithMoreCommits() {
    drive.save("/common", "both");
    Path twin = copyOfFolder();
    drive.save("/thesis", "precious");
    backUp(vault);
    in(twin, other -> assertRefused(Reason.EXISTS, "is newer", () -> backUp(other)));
    in(twin, BackupSafetyTest::writeNotes);
    in(twin, other -> assertRefused(Reason.EXISTS, "another copy", () -> backUp(other)));
    assertBackupHas("/thesis", "precious");
  }

  @Test
  void copyThatLacksOnlyASnapshotIsRefused() {
    drive.save("/common", "both");
    Path twin = copyOfFolder();
    vault.history().snapshots().create("kept");
    backUp(vault);
    in(twin, BackupSafetyTest::writeNotes);
    in(twin, other -> assertRefused(Reason.EXISTS, "another copy", () -> backUp(other)));
  }

  @Test
  void oldBackupFollowsItsVaultAndNoOtherCopy() {
    drive.save("/common", "both");
    Path twin = copyOfFolder();
    clock.advance(Duration.ofMinutes(1));
    drive.save("/thesis", "precious");
    backUp(vault);
    makeBothOld();
    in(twin, BackupSafetyTest::writeNotes);
    makeOld(twin);
    in(twin, other -> assertRefused(Reason.EXISTS, "another copy", () -> backUp(other)));
    drive.save("/common", "changed");
    forgetHistory(1);
    backUp(vault);
    assertBackupHas("/common", "changed");
  }

  @Test
  void oldBackupKeepsASnapshotOfItsOwn() {
    backUp(vault);
    makeBothOld();
    in(target(), backup -> backup.history().snapshots().create("mine"));
    assertRefused(Reason.EXISTS, "(snapshots)", () -> backUp(vault));
  }

  @ParameterizedTest
  @ValueSource(strings = {"files", "snapshots", "branches", "colors", "seals", "sources"})
  void whatWasMadeInTheBackupStopsTheUpdate(String kind) throws IOException {
    Path outside = Files.createDirectory(folder.resolveSibling("outside"));
    drive.mkdir("/in");
    drive.save("/f", "one");
    vault.tags().add(List.of("work"), List.of(path("/f")));
    backUp(vault);
    in(
        target(),
        backup -> {
          switch (kind) {
            case "files" -> new Drive(backup.vfs()).remove("/f");
            case "snapshots" -> backup.history().snapshots().create("mine");
            case "branches" -> backup.branches().create("mine", backup.history(), null);
            case "colors" -> backup.tags().color("work", "red");
            case "seals" -> backup.seals().seal(new DeviceKey(outside), Progress.NONE);
            default -> backup.sources().add("mine", EmptySource.ADDRESS, path("/in"));
          }
        });
    assertRefused(Reason.EXISTS, "has been written to", () -> backUp(vault));
  }

  @Test
  void openingAndRepairingSpoilNothing() {
    drive.save("/f", "one");
    drive.save("/unlinked", "still open");
    vault.history().snapshots().create("passing");
    try (OpenFile held = drive.open("/unlinked", OpenMode.READ)) {
      drive.remove("/unlinked");
      backUp(vault);
      assertThat(Drive.readAll(held)).hasSize(10);
    }
    in(target(), backup -> backup.checker().repair(true, Progress.NONE));
    vault.history().snapshots().delete("passing");
    drive.save("/f", "two");
    backUp(vault);
    assertBackupHas("/f", "two");
  }

  @Test
  void updateCutShortSparesAPackWhoseNumberTheVaultUsesToo() {
    drive.save("/f", "one");
    drive.write("/garbage", Drive.randomBytes(1, 100_000));
    sync();
    drive.remove("/garbage");
    clock.advance(Duration.ofMinutes(1));
    backUp(vault);
    in(
        target(),
        backup -> {
          backup.maintenance().prune(Retention.youngerThan(Duration.ZERO, 1), false, Progress.NONE);
          backup.maintenance().compact(false, Progress.NONE);
        });
    drive.save("/f", "two");
    assertThat(target().resolve("packs/00000/00000002.pack")).exists();
    Progress stopping =
        (stage, count) -> {
          if (stage.equals("copying records")) {
            throw new CancellationException();
          }
        };
    assertThatThrownBy(() -> vault.copier().backUp(target(), false, stopping))
        .isInstanceOf(CancellationException.class);
    assertBackupHas("/f", "one");
    backUp(vault);
    assertBackupHas("/f", "two");
  }

  @Test
  void packsThatVanishAfterTheCheckStayInTheBackup() {
    drive.save("/f", "one");
    backUp(vault);
    AtomicInteger listings = new AtomicInteger();
    spy.onCall(
        call -> {
          if (call.equals("packs.list") && listings.incrementAndGet() == 2) {
            assertThat(folder.resolve("packs/00000/00000001.pack").toFile().delete()).isTrue();
          }
        });
    assertRefused(Reason.IO_ERROR, "pack 1 is missing", () -> backUp(vault));
    assertBackupHas("/f", "one");
  }

  @Test
  void firstBackupGoesOnPastAPackThatCannotBeRead() {
    drive.save("/lost", "one");
    reopen();
    spy.failOn("packs.read", "bad sector");
    assertThat(backUp(vault).faults()).anyMatch(fault -> fault.contains("bad sector"));
    in(target(), backup -> assertThat(new Drive(backup.vfs()).list("/")).containsExactly("lost"));
  }

  @Test
  void missingParentIsMadeOnlyOnRequest() {
    Path deep = target().resolve("disk/vault");
    assertRefused(
        Reason.NOT_FOUND, "pass --new", () -> vault.copier().backUp(deep, false, Progress.NONE));
    assertThat(target()).doesNotExist();
    assertThat(vault.copier().startBackup(deep, Progress.NONE).faults()).isEmpty();
  }

  @Test
  void adoptedBackupIsAVaultAndIsNotUpdated() {
    backUp(vault);
    in(
        target(),
        backup -> {
          assertThat(backup.copier().adopt(true)).isEqualTo(new Adoption(true, false));
          assertThat(backup.copier().adopt(false)).isEqualTo(new Adoption(true, false));
          assertThat(Identity.isBackup(Inside.store(backup).committed())).isFalse();
        });
    assertRefused(Reason.EXISTS, "not a backup of this vault", () -> backUp(vault));
  }

  @Test
  void twoCopiesOfOneBackupAreToldApart() {
    drive.save("/common", "both");
    Path first = folder.resolveSibling("first");
    vault.copier().backUp(first, false, Progress.NONE);
    Path second = Folders.copy(first, folder.resolveSibling("second"));
    in(
        first,
        other -> {
          new Drive(other.vfs()).save("/thesis", "precious");
          backUp(other);
        });
    in(
        second,
        other -> {
          writeNotes(other);
          assertRefused(Reason.EXISTS, "another copy", () -> backUp(other));
        });
    assertBackupHas("/thesis", "precious");
  }

  @Test
  void updateAfterRepairIsRefusedOnlyIfThatHasLostSomething() {
    drive.save("/versioned", "comes back");
    drive.save("/ignored~", "precious");
    backUp(vault);
    garbleAndRepair("/versioned");
    backUp(vault);
    garbleAndRepair("/ignored~");
    assertRefused(Reason.EXISTS, "could not bring back", () -> backUp(vault));
    assertBackupHas("/ignored~", "precious");
  }

  private void garbleAndRepair(String path) {
    tamper(
        TreeTables.INODES,
        TreeTables.inodeKey(Branch.MAIN, drive.stat(path).ino()),
        new byte[] {-1});
    assertThat(vault.checker().repair(true, Progress.NONE).clean()).isTrue();
  }

  private Path linkPacks() throws IOException {
    drive.write("/large", Drive.randomBytes(1, 100_000));
    vault.close();
    Path disk = Files.move(folder.resolve("packs"), folder.resolveSibling("disk"));
    Files.createSymbolicLink(folder.resolve("packs"), disk);
    open();
    return disk;
  }

  @Test
  void copyThatLeadsToTheSamePacksMayOnlyRead() throws IOException {
    Path disk = linkPacks();
    vault.close();
    Files.delete(folder.resolve("packs"));
    Path twin = Folders.copy(folder, folder.resolveSibling("twin"));
    Files.createSymbolicLink(folder.resolve("packs"), disk);
    Files.createSymbolicLink(twin.resolve("packs"), disk);
    assertRefused(Reason.NOT_PERMITTED, "shares its packs", () -> in(twin, other -> {}));
    folder = Files.move(folder, folder.resolveSibling("moved"));
    open();
    assertThat(drive.read("/large")).hasSize(100_000);
  }

  @Test
  void vaultDoesNotOpenWhileTheDiskOfItsPacksIsAway() throws IOException {
    Path disk = linkPacks();
    vault.close();
    Path away = Files.move(disk, folder.resolveSibling("away"));
    Files.createDirectory(disk);
    assertRefused(Reason.NOT_FOUND, "is not mounted", this::open);
    Files.move(away, disk, StandardCopyOption.REPLACE_EXISTING);
    open();
    assertThat(drive.read("/large")).hasSize(100_000);
  }
}
