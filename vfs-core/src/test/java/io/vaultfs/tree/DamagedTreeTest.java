package io.vaultfs.tree;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.Version;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Key;
import io.vaultfs.store.Table;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.vault.VaultOptions;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What can still be seen around a damaged record. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamagedTreeTest extends VaultTest {
  private static final byte[] NOISE = {1, (byte) 0xFF};
  private static final List<String> NAMES = IntStream.range(0, 10).mapToObj(n -> "f" + n).toList();

  private StorageBackend backend;

  @Override
  protected VaultOptions options() {
    return super.options().withStores(opened -> backend = opened, packs -> packs);
  }

  @BeforeEach
  void fill() {
    drive.mkdir("/top", "/top/dir");
    NAMES.forEach(name -> drive.save("/top/dir/" + name, name));
  }

  private void put(Table<?> table, Key key, byte[] value) {
    sync();
    backend.commit(
        new StorageCommand(
            List.of(), List.of(new StorageCommand.Cell(table.name(), key.bytes(), value))));
    reopen();
  }

  private Key entryKey(String path) {
    return TreeTables.entryKey(Branch.MAIN, drive.link(path));
  }

  private Key vacancyKey(String path) {
    return vault.branches().main().at(path(path)).formerEntries().get(0).key();
  }

  @Test
  void damagedEntriesAreListedAndFailAlone() {
    vault.history().snapshots().create("before");
    Key lost = TreeTables.inodeKey(Branch.MAIN, drive.stat("/top/dir/f0").ino());
    put(TreeTables.INODES, lost, null);
    for (String name : NAMES.subList(1, 8)) {
      put(TreeTables.ENTRIES, entryKey("/top/dir/" + name), NOISE);
    }

    for (String top : List.of("", "/.vault/snapshots/before", "/.vault/versions")) {
      assertThat(drive.list(top + "/top/dir")).isEqualTo(NAMES);
      for (String path : List.of("/top/dir/f0", "/top/dir/f7")) {
        assertRefused(Reason.IO_ERROR, path, () -> drive.stat(top + path));
      }
    }
    assertThat(drive.text("/top/dir/f9")).isEqualTo("f9");
  }

  @Test
  void aNameThatIsOutOfPlaceNeitherRepeatsNorSkipsOthers() {
    Key folder = TreeTables.inodeKey(Branch.MAIN, drive.stat("/top/dir").ino());
    sync();
    byte[] value = backend.get(TreeTables.ENTRIES.name(), entryKey("/top/dir/f1").bytes());
    put(TreeTables.ENTRIES, folder.fixed(Long.MAX_VALUE).text(new byte[] {'x'}), value);
    put(TreeTables.ENTRIES, folder.fixed(5).text(new byte[] {'/'}), value);

    assertThat(drive.list("/top/dir")).isEqualTo(NAMES);
  }

  @Test
  void damagedVacanciesHideNoOtherDeletedFile() {
    drive.remove("/top");
    Key ofFolder = vacancyKey("/top/dir");
    put(FormerEntry.TABLE, vacancyKey("/top/dir/f4"), NOISE);
    put(FormerEntry.TABLE, ofFolder, NOISE);

    assertThat(vault.history().deleted(VaultPath.ROOT))
        .extracting(file -> file.path().name().toString())
        .isEqualTo(NAMES);
    assertThat(drive.list("/.vault/deleted/top/dir")).isEqualTo(NAMES);
    assertThat(drive.stat("/.vault/deleted/top/dir").access().mode()).isEqualTo(0700);
    assertThat(drive.text("/.vault/deleted/top/dir/f5")).isEqualTo("f5");
    assertRefused(Reason.IO_ERROR, "/top/dir/f4", () -> drive.stat("/.vault/deleted/top/dir/f4"));
  }

  @Test
  void aDamagedVersionHidesNoOther() {
    drive.save("/note", "one", "two", "three");
    put(Version.TABLE, Version.key(vault.history().version(path("/note"), 2).id()), NOISE);

    String folder = "/.vault/versions/note/";
    List<String> names = drive.list(folder);
    assertThat(names).hasSize(3).element(1).isEqualTo("0002_damaged_note");
    assertThat(drive.text(folder + names.get(0))).isEqualTo("one");
    assertThat(drive.text(folder + names.get(2))).isEqualTo("three");
    assertRefused(Reason.IO_ERROR, "damaged", () -> drive.stat(folder + names.get(1)));
    assertRefused(Reason.IO_ERROR, "version 2", () -> vault.history().version(path("/note"), 2));
  }

  @Test
  void aFolderThatIsItsOwnParentTakesFilesButNoFolders() {
    Ino dir = drive.stat("/top/dir").ino();
    Key right = TreeTables.parentKey(Branch.MAIN, dir, drive.link("/top/dir"));
    sync();
    byte[] value = backend.get(TreeTables.PARENTS.name(), right.bytes());
    put(TreeTables.PARENTS, right, null);
    Link itself = new Link(dir, Name.of("dir"));
    put(TreeTables.PARENTS, TreeTables.parentKey(Branch.MAIN, dir, itself), value);

    drive.save("/top/dir/f1", "again");

    assertThat(drive.versions("/top/dir/f1")).containsExactly("f1", "again");
    assertRefused(Reason.IO_ERROR, "fsck", () -> drive.move("/top", "/top/dir/top"));
  }

  @Test
  void theWayDownEndsAtAnEntryThatLeadsBackUp() {
    sync();
    byte[] top = backend.get(TreeTables.ENTRIES.name(), entryKey("/top").bytes());
    put(TreeTables.ENTRIES, entryKey("/top/dir/f2"), top);

    assertRefused(Reason.IO_ERROR, "inside itself", () -> drive.stat("/top/dir/f2"));
    assertRefused(Reason.IO_ERROR, "damaged", () -> drive.stat("/.vault/versions/top/dir/f2"));
    assertThat(vault.history().isLive(path("/top/dir/f2"))).isFalse();
  }
}
