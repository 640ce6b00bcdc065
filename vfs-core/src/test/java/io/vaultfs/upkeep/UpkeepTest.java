package io.vaultfs.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.Location;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.settings.Setting;
import io.vaultfs.spi.PackId;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.TreeTables;
import io.vaultfs.vault.Inside;
import io.vaultfs.vault.Vault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Work that nobody typed destroys nothing that a repair could need. */
class UpkeepTest extends VaultTest {
  private final byte[] thesis = Drive.randomBytes(1, 10_000);

  private void round(Duration after) {
    clock.advance(after);
    vault.upkeep().round(Progress.NONE);
  }

  private void repair() {
    assertThat(vault.checker().repair(true, Progress.NONE).clean()).isTrue();
  }

  private void loseRecordOfThesis() {
    drive.write("/thesis", thesis);
    tamper(TreeTables.INODES, TreeTables.inodeKey(Branch.MAIN, drive.stat("/thesis").ino()), null);
  }

  @Test
  void waitsWhileRecordIsLostAndGoesOnAfterTheRepair() {
    loseRecordOfThesis();
    drive.save("/junk", "junk");
    drive.remove("/junk");
    round(Duration.ofDays(40));
    round(Duration.ofDays(40));
    assertThat(vault.upkeep().waitsFor())
        .get()
        .asString()
        .contains("has no record", "fsck --repair");
    repair();
    assertThat(drive.read("/thesis")).isEqualTo(thesis);
    round(Duration.ZERO);
    assertThat(vault.upkeep().waitsFor()).isEmpty();
    assertThat(vault.history().deleted(VaultPath.ROOT)).isEmpty();
  }

  @Test
  void typedPruneRefusesUntilTheRepair() {
    loseRecordOfThesis();
    assertRefused(Reason.IO_ERROR, "nothing was pruned", () -> forgetHistory(1));
    repair();
    forgetHistory(1);
    assertThat(drive.read("/thesis")).isEqualTo(thesis);
  }

  @Test
  void packThatTheIndexMisplacesIsNeverDeleted() {
    drive.write("/thesis", thesis);
    reopen();
    drive.write("/other", Drive.randomBytes(2, 15_000));
    sync();
    Key key = Hash.digest(thesis).key();
    Location real = Inside.store(vault).committed().get(Location.TABLE, key);
    Location wrong =
        new Location(new PackId(2), real.offset(), real.recordBytes(), real.chunkBytes());
    tamper(Location.TABLE, key, Location.TABLE.cell(key, wrong).value());
    round(Duration.ofHours(1));
    assertRefused(Reason.IO_ERROR, "fsck --full --repair", () -> round(Duration.ofDays(4)));
    assertRefused(Reason.IO_ERROR, "fsck --full --repair", () -> forgetHistory(1));
    repair();
    round(Duration.ofDays(4));
    assertThat(drive.read("/thesis")).isEqualTo(thesis);
  }

  @Test
  void freedPacksStayForTheGracePeriodUnlessSomeoneAsks() {
    for (boolean asks : List.of(false, true)) {
      drive.write("/thesis", thesis);
      drive.remove("/thesis");
      round(Duration.ofDays(31));
      assertThat(vault.history().deleted(VaultPath.ROOT)).isEmpty();
      round(Duration.ofDays(2));
      assertThat(packBytes()).isGreaterThan(thesis.length);
      if (asks) {
        vault.maintenance().collect(false, Progress.NONE);
      } else {
        round(Duration.ofDays(1));
      }
      assertThat(packBytes()).isZero();
    }
  }

  @Test
  void waitsOnceReadHasMetDamageSoThatOlderVersionsStay() throws IOException {
    vault.settings().set(Setting.KEEP_VERSIONS, "1");
    drive.save("/f", "the sound version");
    reopen();
    drive.write("/f", thesis);
    reopen();
    Path pack = vault.folder().packs().resolve("00000/00000002.pack");
    byte[] bytes = Files.readAllBytes(pack);
    bytes[2000] ^= 1;
    Files.write(pack, bytes);
    assertRefused(Reason.IO_ERROR, "damaged", () -> drive.read("/f"));
    round(Duration.ofDays(40));
    assertThat(vault.upkeep().waitsFor()).get().asString().contains("pack 2 is damaged");
    assertThat(vault.history().versions(path("/f"))).hasSize(2);
  }

  @Test
  void neverTouchesBackup() {
    drive.write("/thesis", thesis);
    drive.remove("/thesis");
    Path backup = folder.resolveSibling("backup");
    vault.copier().backUp(backup, false, Progress.NONE);
    try (Vault opened = Vault.open(backup, options())) {
      Commit before = opened.durableCommit();
      clock.advance(Duration.ofDays(100));
      opened.upkeep().round(Progress.NONE);
      assertThat(opened.upkeep().waitsFor()).get().asString().contains("is a backup");
      assertThat(opened.durableCommit()).isEqualTo(before);
    }
  }

  @Test
  void deletingBranchFreesItsContentAndNoOtherHistory() {
    drive.save("/old", "old");
    drive.remove("/old");
    clock.advance(Duration.ofDays(60));
    vault.branches().create("work", vault.history(), null);
    new Drive(vault.on("work").vfs()).write("/thesis", thesis);
    assertThat(packBytes()).isGreaterThan(thesis.length);
    vault.branches().delete("work");
    vault.maintenance().freeDeletedBranches(Progress.NONE);
    assertThat(packBytes()).isLessThan(1000);
    assertThat(drive.text("/.vault/deleted/old")).isEqualTo("old");
  }

  @Test
  void deletedFileWithoutVersionsOutlivesItsName() {
    drive.save("/f", "one");
    drive.remove("/f");
    vault
        .maintenance()
        .prune(Retention.of(vault.settings()).withOnlyLastVersions(0), false, Progress.NONE);
    drive.save("/f", "two");
    assertThat(drive.versions("/f")).containsExactly("one", "two");
  }

  @Test
  void snapshotAfterRepairHasTheRepairedName() {
    drive.save("/f", "text");
    tamper(TreeTables.ENTRIES, TreeTables.entryKey(Branch.MAIN, drive.link("/f")), null);
    repair();
    vault.history().snapshots().create("after");
    assertThat(drive.text("/.vault/snapshots/after/f")).isEqualTo("text");
  }
}
