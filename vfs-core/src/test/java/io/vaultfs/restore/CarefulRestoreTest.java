package io.vaultfs.restore;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.history.When;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.TreeTables;
import io.vaultfs.vault.Inside;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a restore leaves alone, and how it copes with damage and a wrong clock. */
class CarefulRestoreTest extends VaultTest {
  private void restore(String from, When when, String to) {
    vault.restorer().restore(path(from), when, path(to), Progress.NONE);
  }

  private When.AsOf snapshot() {
    vault.history().snapshots().create("s");
    return vault.history().snapshot("s");
  }

  private void chmod(String path, int mode) {
    drive.vfs().change(drive.stat(path).ino(), AttributeChange.ofMode(mode));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void versionLeavesTheModeAndTagsOfItsTarget(boolean isHardLinked) {
    drive.save("/from", "1", "2");
    vault.tags().add(List.of("public"), List.of(path("/from")));
    drive.save("/to", "mine");
    chmod("/to", 0600);
    vault.tags().add(List.of("private"), List.of(path("/to")));
    if (isHardLinked) {
      drive.vfs().link(drive.stat("/to").ino(), drive.link("/other"));
    }

    restore("/from", new When.Numbered(1), "/to");

    assertThat(drive.versions("/to")).containsExactly("mine", "1");
    assertThat(drive.stat("/to").access().mode()).isEqualTo(0600);
    assertThat(vault.tags().of(path("/to"))).containsExactly("private");
  }

  @Test
  void otherFolderKeepsItsMode() {
    drive.mkdir("/from", "/to");
    drive.save("/from/f", "1");
    chmod("/to", 0700);

    restore("/from", snapshot(), "/to");

    assertThat(drive.list("/to")).containsExactly("f");
    assertThat(drive.stat("/to").access().mode()).isEqualTo(0700);
  }

  @Test
  void whatWasNotCommittedStaysInTheStateBefore() {
    drive.save("/f", "1");
    When then = snapshot();
    vault.vfs().change(drive.stat("/f").ino(), AttributeChange.ofMode(0600));
    Instant before = clock.instant();

    restore("/f", then, "/f");
    restore("/f", vault.history().at(before, ZoneOffset.UTC), "/f");

    assertThat(drive.stat("/f").access().mode()).isEqualTo(0600);
  }

  @Test
  void ignoredFileThatGivesWayToLinkIsKept() {
    drive.vfs().create(drive.link("/f~"), new NewFile(FileType.SYMLINK, Drive.ACCESS, 0, "x"));
    When then = snapshot();
    drive.remove("/f~");
    drive.save("/f~", "mine");

    restore("/f~", then, "/f~");

    assertThat(drive.versions("/f~")).containsExactly("mine");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/d", "/d/new"})
  void deletionDatedInTheFutureIsNotTakenForTheLast(String deleted) {
    drive.mkdir("/d");
    drive.save("/d/old", "1");
    drive.save("/d/new", "2");
    clock.advance(Duration.ofDays(3650));
    drive.remove("/d/old");
    clock.advance(Duration.ofDays(-3649));
    drive.remove(deleted);

    restore("/d", When.LATEST, "/d");

    assertThat(drive.list("/d")).containsExactly("new");
  }

  @Test
  void damagedRecordsStopOnlyTheirOwnFiles() {
    drive.mkdir("/d");
    List.of("a", "b", "c", "d").forEach(name -> drive.save("/d/" + name, name));
    When.AsOf then = snapshot();
    damage(TreeTables.INODES, TreeTables.inodeKey(Branch.MAIN, drive.stat("/d/b").ino()));
    damage(TreeTables.ENTRIES, TreeTables.entryKey(Branch.MAIN, drive.link("/d/c")));
    reopen();

    assertRefused(Reason.IO_ERROR, "/r/b", () -> restore("/d", then, "/r"));
    assertRefused(
        Reason.IO_ERROR,
        "/c/b",
        () -> vault.restorer().cloneTo(path("/d"), then, path("/c"), Progress.NONE));
    assertThat(drive.list("/r")).containsExactly("a", "d");
    assertThat(drive.list("/c")).containsExactly("a", "d");
  }

  private void damage(Table<?> table, Key key) {
    Table<Boolean> other = Table.plain(table.name(), Serializer.PRESENT);
    Inside.store(vault).update(transaction -> transaction.put(other, key, true));
  }
}
