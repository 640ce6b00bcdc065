package io.vaultfs.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.chunk.Location;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Chains;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.Timeline;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Table;
import io.vaultfs.support.Progress;
import io.vaultfs.tags.Tag;
import io.vaultfs.testing.BackendsTest;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.Forgery;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeTables;
import io.vaultfs.vault.Backends;
import io.vaultfs.vault.Inside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test damages a vault in one way, and has fsck name and mend it. */
class FsckTest extends BackendsTest {
  private final byte[] large = Drive.randomBytes(1, 400_000);
  private Ino file;
  private Ino docs;

  @BeforeEach
  void fill() {
    drive.mkdir("/docs", "/docs/inner");
    drive.save("/docs/f", "first", "second");
    drive.write("/docs/inner/large", large);
    vault.tags().add(List.of("t"), List.of(path("/docs/f")));
    file = drive.stat("/docs/f").ino();
    docs = drive.stat("/docs").ino();
    assertThat(vault.checker().check(true, Progress.NONE).clean()).isTrue();
  }

  /** Changes records behind the vault's back. */
  private void damage(Function<StorageBackend, List<StorageCommand.Cell>> cells) {
    vault.close();
    try (StorageBackend store = Backends.named(backend()).open(vault.folder().metadata(), false)) {
      store.commit(new StorageCommand(List.of(), cells.apply(store)));
    }
    open();
  }

  private void put(Table<?> table, Key key, byte[] value) {
    damage(store -> List.of(new StorageCommand.Cell(table.name(), key.bytes(), value)));
  }

  private void edit(Consumer<TreeEditor> change) {
    Inside.tree(vault).update(change);
    reopen();
  }

  private static Key keyOf(Ino ino) {
    return TreeTables.inodeKey(Branch.MAIN, ino);
  }

  private List<String> affected(Fault kind) {
    return vault.checker().check(true, Progress.NONE).findings().stream()
        .filter(finding -> finding.kind() == kind)
        .flatMap(finding -> finding.affected().stream())
        .map(
            each ->
                each.path()
                    + " "
                    + each.where()
                    + (each.version() == null ? "" : " " + each.version()))
        .toList();
  }

  private void assertMends(Fault kind) {
    Report found = vault.checker().check(false, Progress.NONE);
    assertThat(found.clean()).isFalse();
    assertThat(found.findings()).extracting(Finding::kind).contains(kind);
    Report mended = vault.checker().repair(false, Progress.NONE);
    assertThat(mended.findings()).isNotEmpty().allMatch(Finding::repaired);
    crash();
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
    vault.maintenance().compact(false, Progress.NONE);
  }

  private void assertWhole(String top) {
    assertThat(drive.text(top + "/f")).isEqualTo("second");
    assertThat(drive.read(top + "/inner/large")).isEqualTo(large);
  }

  @Test
  void lostEntryGetsItsNameBack() {
    put(TreeTables.ENTRIES, TreeTables.entryKey(Branch.MAIN, drive.link("/docs")), null);
    assertThat(affected(Fault.BROKEN_ENTRY)).containsExactly("/docs LIVE");
    assertMends(Fault.BROKEN_ENTRY);
    assertWhole("/docs");
  }

  @Test
  void lostParentIsWrittenAgain() {
    put(TreeTables.PARENTS, TreeTables.parentKey(Branch.MAIN, docs, drive.link("/docs")), null);
    assertMends(Fault.BROKEN_ENTRY);
    assertWhole("/docs");
    assertThat(drive.list("/")).containsExactly("docs");
  }

  @Test
  void strayMovesToLostAndFound() {
    Link link = drive.link("/docs");
    edit(tree -> tree.removeEntry(link, docs));
    assertMends(Fault.STRAY);
    assertWhole("/lost+found/#" + docs.value());
  }

  @Test
  void loopOfFoldersIsBroken() {
    Link link = drive.link("/docs");
    Link inside = drive.link("/docs/inner/loop");
    edit(
        tree -> {
          tree.removeEntry(link, docs);
          tree.addEntry(inside, docs);
        });
    assertMends(Fault.STRAY);
    assertWhole("/lost+found/#" + docs.value());
  }

  @Test
  void garbledInodesComeBackFromHistory() {
    put(TreeTables.INODES, keyOf(file), new byte[] {-1});
    put(TreeTables.INODES, keyOf(docs), Drive.randomBytes(1, 30));
    assertMends(Fault.DAMAGED_RECORD);
    assertWhole("/docs");
    assertThat(drive.versions("/docs/f")).containsExactly("first", "second");
  }

  @Test
  void lostRootIsMadeAgain() {
    put(TreeTables.INODES, keyOf(Ino.ROOT), null);
    assertMends(Fault.MISSING_INODE);
    assertWhole("/docs");
  }

  @Test
  void entryThatLeadsNowhereGoes() {
    Link link = drive.link("/docs/ghost");
    edit(tree -> tree.addEntry(link, new Ino(999)));
    assertThat(affected(Fault.MISSING_INODE)).containsExactly("/docs/ghost LIVE");
    assertMends(Fault.MISSING_INODE);
    assertThat(drive.list("/docs")).containsExactly("f", "inner");
  }

  @Test
  void linksAreCountedAgain() {
    edit(tree -> List.of(file, docs).forEach(ino -> tree.put(ino, tree.inode(ino).withLinks(7))));
    assertThat(affected(Fault.LINK_COUNT)).containsExactly("/docs LIVE", "/docs/f LIVE");
    assertMends(Fault.LINK_COUNT);
    assertThat(List.of(drive.stat("/docs").links(), drive.stat("/docs/f").links()))
        .containsExactly(3, 1);
  }

  @Test
  void countersAreRaised() {
    damage(
        store ->
            List.of(Tree.LAST_INO.cell(1), Chains.LAST_VERSION.cell(0), Tree.INODE_COUNT.cell(77)));
    assertMends(Fault.WRONG_COUNTER);
    drive.save("/new", "x");
    assertWhole("/docs");
    assertThat(drive.versions("/docs/f")).containsExactly("first", "second");
  }

  @Test
  void indexOfTagsIsMadeToAgree() {
    put(TagIndex.TABLE, TagIndex.prefix(Branch.MAIN, "t").number(file.value()), null);
    edit(
        tree ->
            tree.transaction()
                .put(TagIndex.TABLE, TagIndex.prefix(Branch.MAIN, "u").number(docs.value()), true));
    assertMends(Fault.TAG_INDEX);
    assertThat(vault.tags().list()).containsExactly(new Tag("t", null, 1));
  }

  @Test
  void snapshotsAreChecked() {
    Commit commit = vault.history().snapshots().create("s").commit();
    drive.save("/docs/f", "third");
    put(Timeline.MOMENTS, commit.key(), null);
    assertThat(vault.checker().repair(false, Progress.NONE).findings())
        .extracting(Finding::kind)
        .containsExactly(Fault.BROKEN_SNAPSHOT);
    assertWhole("/.vault/snapshots/s/docs");
    put(PastRecord.TABLE, PastRecord.key(TreeTables.INODES, keyOf(file), commit.number()), null);
    assertThat(affected(Fault.BROKEN_SNAPSHOT)).containsExactly("/docs/f SNAPSHOT");
  }

  @Test
  void indexOfChunksIsRebuiltFromThePacksPastDamage() throws IOException {
    damage(
        store ->
            store.scan(Location.TABLE.name(), new byte[0], null, 1000).stream()
                .map(row -> new StorageCommand.Cell(Location.TABLE.name(), row.key(), null))
                .toList());
    Path pack = vault.folder().packs().resolve("00000/00000001.pack");
    byte[] records = Files.readAllBytes(pack);
    Files.write(pack, Drive.randomBytes(2, 1001));
    Files.write(pack, records, StandardOpenOption.APPEND);
    assertRefused(
        Reason.IO_ERROR, "fsck --repair", () -> vault.maintenance().collect(false, Progress.NONE));
    assertMends(Fault.UNINDEXED_CONTENT);
    assertWhole("/docs");
  }

  @Test
  void lostContentIsNamedEverywhereAndNothingIsDiscarded() throws IOException {
    vault.history().snapshots().create("s");
    reopen();
    drive.save("/docs/f", "third");
    drive.remove("/docs/inner");
    sync();
    Path pack = vault.folder().packs().resolve("00000/00000001.pack");
    Path away = Files.move(pack, folder.resolveSibling("away"));
    reopen();
    assertThat(vault.checker().repair(true, Progress.NONE).clean()).isFalse();
    assertThat(affected(Fault.MISSING_PACK))
        .containsExactlyInAnyOrder(
            "/docs/f VERSION 1",
            "/docs/f VERSION 2",
            "/docs/f SNAPSHOT",
            "/docs/inner/large DELETED",
            "/docs/inner/large VERSION 1",
            "/docs/inner/large SNAPSHOT");
    Files.move(away, pack);
    assertWhole("/.vault/snapshots/s/docs");
  }

  @Test
  void onlyTheHashShowsContentThatWasSwappedWithItsChecksum() throws IOException {
    Forgery.replace(vault.folder().packs().resolve("00000/00000001.pack"), "second", "forged");
    reopen();
    assertThat(vault.checker().check(false, Progress.NONE).clean()).isTrue();
    assertThat(affected(Fault.DAMAGED_CONTENT))
        .containsExactly("/docs/f LIVE", "/docs/f VERSION 2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void garbledInodeComesBackWithItsOwnBranchsContent(boolean ofMain) {
    long id = vault.branches().create("x", vault.history(), null).id();
    Drive branch = new Drive(vault.on("x").vfs());
    clock.advance(Duration.ofMinutes(1));
    (ofMain ? drive : branch).save("/docs/f", "own");
    (ofMain ? branch : drive).save("/docs/f", "other");
    put(TreeTables.INODES, TreeTables.inodeKey(new Branch(ofMain ? 0 : id), file), new byte[] {-1});
    assertMends(Fault.DAMAGED_RECORD);
    assertThat(new Drive(vault.on(ofMain ? "main" : "x").vfs()).text("/docs/f")).isEqualTo("own");
  }

  @ParameterizedTest
  @ValueSource(strings = {"docs", "f"})
  void garbledDeletionIsListedAgain(String name) {
    sync();
    List.of("/docs/f", "/docs/inner/large", "/docs/inner", "/docs").forEach(drive::remove);
    sync();
    List<Key> keys = new ArrayList<>();
    Inside.store(vault)
        .committed()
        .all(FormerEntry.TABLE, Key.EMPTY)
        .forEach(row -> keys.add(row.key()));
    keys.removeIf(key -> !FormerEntry.nameOf(key).toString().equals(name));
    put(FormerEntry.TABLE, keys.get(0), new byte[] {-1});
    assertMends(Fault.DAMAGED_RECORD);
    assertWhole("/.vault/deleted/docs");
    assertThat(drive.versions("/docs/f")).containsExactly("first", "second");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/docs"})
  void garbledFolderStaysInSnapshots(String path) {
    vault.history().snapshots().create("s");
    drive.save("/docs/inner/later", "text");
    vault.history().snapshots().create("later");
    put(TreeTables.INODES, keyOf(drive.stat(path).ino()), new byte[] {-1});
    assertMends(Fault.DAMAGED_RECORD);
    assertWhole("/.vault/snapshots/s/docs");
  }

  @Test
  void garbledNameStaysInTheSnapshotsThatHadIt() {
    vault.history().snapshots().create("before");
    drive.move("/docs", "/papers");
    vault.history().snapshots().create("s");
    put(
        TreeTables.ENTRIES,
        TreeTables.entryKey(Branch.MAIN, drive.link("/papers")),
        new byte[] {-1});
    assertMends(Fault.DAMAGED_RECORD);
    assertWhole("/.vault/snapshots/s/papers");
    assertThat(drive.list("/.vault/snapshots/before")).containsExactly("docs");
  }

  @Test
  void lostBranchComesBack() {
    Key key = vault.branches().create("x", vault.history(), null).key();
    new Drive(vault.on("x").vfs()).save("/work", "precious");
    put(BranchRecord.TABLE, key, null);
    assertMends(Fault.MISSING_INODE);
    assertThat(new Drive(vault.on("recovered-1").vfs()).text("/work")).isEqualTo("precious");
  }

  @Test
  void rollbackMissesNoFileWhoseListOfChangesWasGarbled() {
    vault.history().snapshots().create("s");
    drive.save("/docs/f", "ruined");
    drive.save("/new", "text");
    sync();
    Commit commit = vault.history().timeline().latest().commit();
    put(Timeline.CHANGED, commit.key().number(0).number(0), new byte[] {-1});
    assertMends(Fault.DAMAGED_RECORD);
    vault.restorer().rollBack("s", ZoneOffset.UTC);
    assertWhole("/docs");
    assertThat(drive.list("/")).containsExactly("docs");
  }
}
