package io.vaultfs.vault;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.Location;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Version;
import io.vaultfs.seal.FolderNode;
import io.vaultfs.seal.Seal;
import io.vaultfs.source.ManifestLine;
import io.vaultfs.source.Source;
import io.vaultfs.source.SyncJob;
import io.vaultfs.spi.PackId;
import io.vaultfs.store.Commit;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Receipt;
import io.vaultfs.store.Table;
import io.vaultfs.tags.Colors;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Event;
import io.vaultfs.tree.HistoryRef;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.TreeTables;
import io.vaultfs.tree.Xattrs;
import java.time.Instant;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Pins the bytes of every key and record to docs/format.md. Changing one needs a migration. */
public class GoldenBytesTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Hash HASH = new Hash(1, 2, 3, -1);
  private static final String HASH_HEX =
      "0000000000000001 0000000000000002 0000000000000003 ffffffffffffffff";
  private static final Instant TIME = Instant.ofEpochSecond(64, 5);
  private static final Access ACCESS = new Access(0644, 1000, 100);

  /** Checks that a value is stored as these bytes by commit 7, and read back from them. */
  public static <V> void assertStored(Table<V> table, V value, String hex) {
    byte[] expected = HEX.parseHex(hex.replace(" ", ""));
    assertThat(HEX.formatHex(table.encode(value, new Commit(7))))
        .isEqualTo(HEX.formatHex(expected));
    assertThat(table.encode(table.decode(expected), new Commit(7))).isEqualTo(expected);
  }

  @Test
  void inodes() {
    assertStored(
        TreeTables.INODES,
        Inode.of(NewFile.directory(ACCESS), TIME),
        "07 05 00 04 a403e80764 02 00 800105");
    assertStored(
        TreeTables.INODES,
        Inode.of(NewFile.symlink("ab", 0, 0), TIME),
        "07 05 08 0a ff030000 01 00 800105 00 026162");
    Inode file =
        Inode.of(NewFile.file(ACCESS), TIME)
            .withContent(new Extent.Subtree(HASH, 2, 300, 200))
            .withTimes(new Times(Instant.ofEpochSecond(-1), Instant.ofEpochSecond(1), TIME))
            .withXattrs(Xattrs.NONE.with("user.a", new byte[] {9}, XattrMode.CREATE))
            .withHistoryRef(new HistoryRef(3, true));
    assertStored(
        TreeTables.INODES,
        file,
        "07 05 37 08 a403e80764 01 03 800105 0200 0100 25 03"
            + HASH_HEX
            + "c801 ac02 01 06757365722e61 0109");
  }

  @Test
  void entriesAndKeys() {
    Link link = new Link(new Ino(256), Name.of("a"));
    assertThat(TreeTables.entryKey(Branch.MAIN, link))
        .hasToString("00020100" + "2bd8f71321807b26" + "6100");
    assertThat(TreeTables.parentKey(new Branch(1), new Ino(2), link))
        .hasToString("0101" + "0102" + "020100" + "6100");
    assertThat(PastRecord.key(TreeTables.INODES, TreeTables.inodeKey(Branch.MAIN, Ino.ROOT), 7))
        .hasToString("0101" + "000101" + "fffffffffffffff8");
    assertStored(TreeTables.ENTRIES, 300L, "07 02 ac02");
    assertStored(TreeTables.PARENTS, true, "07 01");
    assertStored(PastRecord.TABLE, new PastRecord(9, new byte[] {7, 1}), "03 09 020701");
    assertStored(Location.TABLE, new Location(new PackId(1), 8, 50, 5), "04 01 08 32 05");
  }

  @Test
  void tagsAndSeals() {
    assertThat(TagIndex.prefix(Branch.MAIN, "ab").number(2)).hasToString("00" + "616200" + "0102");
    assertStored(Colors.TABLE, "red", "0b 03726564");
    assertStored(
        Seal.TABLE,
        new Seal(2, TIME, HASH, HASH, "aa", "bbcc"),
        "0c 02 800105" + HASH_HEX + HASH_HEX + "01aa 02bbcc");
    assertStored(
        FolderNode.TABLE, new FolderNode(HASH, Map.of(HASH, HASH)), "0d 60" + HASH_HEX.repeat(3));
  }

  @Test
  void sources() {
    VaultPath path = VaultPath.parse("/a");
    SyncJob job =
        new SyncJob(
            SyncJob.State.DONE, TIME, 1, 2, 3, 4, 5, 6, 7, List.of(new SyncJob.Failure(path, "e")));
    assertStored(
        Source.TABLE,
        new Source(1, Name.of("n"), "/x", path, job),
        "0e 01 016e 022f78 022f61 01 02 800105 01020304050607 01 022f61 0165");
    ManifestLine.Stamp stamp = new ManifestLine.Stamp("i", "r", false);
    assertStored(
        ManifestLine.TABLE,
        new ManifestLine(
            1,
            path,
            FileType.FILE,
            3,
            TIME,
            stamp,
            HASH,
            Xattrs.NONE,
            new Link(new Ino(2), path.name()),
            new Ino(4)),
        "0f 01 022f61 08 03 800105 0169 0172 00" + HASH_HEX + "00 02 0161 04");
  }

  @Test
  void branchesAndEvents() {
    assertStored(TagIndex.TABLE, true, "07 01");
    assertStored(TreeTables.HIDDEN, true, "07 01");
    assertStored(
        BranchRecord.TABLE,
        new BranchRecord(2, Name.of("b"), 1, new Commit(3), new Commit(4), TIME),
        "11 02 0162 01 03 04 800105");
    assertStored(Receipt.TABLE, new Receipt(TIME, "r", 0, "o"), "12 800105 0172 00 016f");
    Instant time = Instant.EPOCH.plusNanos(3000);
    assertStored(
        ChangeLog.TABLE,
        List.of(
            new Event(
                1,
                Event.Kind.MOVED,
                time,
                FileType.FILE,
                VaultPath.parse("/ab"),
                VaultPath.parse("/ac"),
                List.of()),
            new Event(
                0,
                Event.Kind.TAGGED,
                time,
                FileType.DIRECTORY,
                VaultPath.parse("/a"),
                null,
                List.of("x", "y"))),
        "10 02" + "03 08 01 06 00 032f6162 02 0163" + "05 04 00 00 02 00 03782c79");
  }

  @Test
  void history() {
    assertStored(
        Version.TABLE,
        new Version(5, 4, 2, TIME, new Ino(9), ACCESS, new Extent.Slice(HASH, 1, 2), true),
        "06 05 04 02 800105 09 a403e80764 23 01" + HASH_HEX + "01 02 01");
    Inode sparse = Inode.of(NewFile.file(ACCESS), TIME).withContent(new Extent.Hole(3));
    assertStored(
        FormerEntry.TABLE,
        new FormerEntry(FormerEntry.Kind.UNLISTED, TIME, new Ino(9), sparse),
        "07 02 800105 09 04 08 a403e80764 01 00 800105 02 0003");
    assertStored(Timeline.MOMENTS, TIME, "08 800105");
    assertStored(Timeline.CHANGED, BitSet.valueOf(new long[] {0x0102}), "09 02 0201");
    assertStored(
        Snapshots.TABLE, new Snapshot(Name.of("s"), new Commit(3), TIME), "0a 0173 03 800105");
  }
}
