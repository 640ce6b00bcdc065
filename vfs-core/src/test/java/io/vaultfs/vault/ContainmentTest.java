package io.vaultfs.vault;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.Location;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Version;
import io.vaultfs.history.When;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.TreeTables;
import io.vaultfs.tree.Xattrs;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage and exhaustion fail the call that met them, and nothing else. */
class ContainmentTest extends VaultTest {
  private final byte[] large = Drive.randomBytes(1, 100_000);

  @Override
  protected VaultOptions options() {
    return super.options().withAverageChunkBytes(64);
  }

  private void assertOthersAreCommitted() {
    drive.save("/other", "safe");
    sync();
    crash();
    assertThat(drive.text("/other")).isEqualTo("safe");
  }

  /**
   * Each node of the tree is damaged in turn, and edits of each kind are tried all over the file.
   */
  @Test
  void editOfDamagedTreeNeverFailsTheCommit() throws IOException {
    drive.write("/large", large);
    reopen();
    Extent.Subtree root = (Extent.Subtree) vault.history().content(path("/large"), When.LATEST);
    List<Extent> nodes = new ArrayList<>(List.of(root));
    for (int i = 0; i < nodes.size(); i++) {
      Inside.contents(vault).nodeStore().children((Extent.Subtree) nodes.get(i)).stream()
          .filter(Extent.Subtree.class::isInstance)
          .forEach(nodes::add);
    }
    Random random = new Random(1);
    int refused = 0;
    for (Extent node : nodes) {
      vault.restorer().cloneTo(path("/large"), null, path("/copy"), Progress.NONE);
      Location place =
          Inside.store(vault).committed().get(Location.TABLE, ((Extent.Subtree) node).node().key());
      flip(place);
      reopen();
      for (int edit = 0; edit < 30; edit++) {
        try {
          edit(random);
        } catch (VfsException e) {
          assertThat(e).hasMessageContaining("damaged");
          refused++;
        }
      }
      assertOthersAreCommitted();
      flip(place);
      drive.remove("/copy");
    }
    assertThat(refused).isBetween(30, nodes.size() * 10);
    assertThat(drive.read("/large")).isEqualTo(large);
  }

  private void edit(Random random) {
    long at = random.nextInt(large.length);
    try (OpenFile file = drive.open("/copy", OpenMode.WRITE);
        OpenFile source = drive.open("/large", OpenMode.READ)) {
      switch (random.nextInt(5)) {
        case 0 -> file.append(ByteBuffer.allocate(10));
        case 1 -> file.punchHole(at, 3000);
        case 2 -> file.copyFrom(source, random.nextInt(large.length), at, 5000);
        case 3 ->
            vault
                .vfs()
                .change(
                    file.ino(),
                    AttributeChange.ofSize(Math.max(0, file.size() - 1000 + at % 1500)));
        default -> file.write(at, ByteBuffer.allocate(1000));
      }
    }
  }

  private void flip(Location place) throws IOException {
    Path pack = vault.folder().packs().resolve("00000/%08x.pack".formatted(place.pack().value()));
    try (RandomAccessFile file = new RandomAccessFile(pack.toFile(), "rw")) {
      long at = place.offset() + place.recordBytes() - 1;
      file.seek(at);
      int old = file.read();
      file.seek(at);
      file.write(old ^ 1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void commitsGoOnWhenThePacksAreBack(boolean emptyFolderInstead) throws IOException {
    drive.write("/large", large);
    reopen();
    Path packs = vault.folder().packs();
    Path away = Files.move(packs, folder.resolveSibling("away"));
    if (emptyFolderInstead) {
      Files.createDirectory(packs);
    }
    drive.save("/meanwhile", "kept");
    assertRefused(Reason.IO_ERROR, "cannot create pack", this::sync);
    Files.deleteIfExists(packs);
    Files.move(away, packs);
    assertOthersAreCommitted();
    assertThat(drive.text("/meanwhile")).isEqualTo("kept");
  }

  @Test
  void exhaustedHeapInCommitPasses() {
    drive.save("/f", "kept");
    spy.onCall(
        call -> {
          if (call.equals("backend.commit")) {
            throw new OutOfMemoryError("Java heap space");
          }
        });
    assertRefused(Reason.IO_ERROR, "heap", this::sync);
    spy.onCall(call -> {});
    assertOthersAreCommitted();
    assertThat(drive.text("/f")).isEqualTo("kept");
  }

  @Test
  void changeThatNoCommitCouldHoldIsRefusedWhole() {
    Xattrs heavy = Xattrs.NONE.with("user.a", new byte[60_000], XattrMode.CREATE);
    Inode inode = Inode.of(NewFile.file(Drive.ACCESS), clock.instant()).withXattrs(heavy);
    long count = Runtime.getRuntime().maxMemory() / 60_000;
    assertRefused(
        Reason.OUT_OF_RANGE,
        "too large for one commit",
        () ->
            Inside.tree(vault)
                .update(tree -> LongStream.range(0, count).forEach(each -> tree.add(inode))));
    assertOthersAreCommitted();
    assertThat(vault.checker().check(false, Progress.NONE).inodes()).isEqualTo(2);
  }

  @Test
  void fileThatIsClosedDuringFailureGetsItsVersionsLater() {
    OpenFile file = drive.open("/f", OpenMode.WRITE);
    file.write(0, ByteBuffer.wrap("one".getBytes(UTF_8)));
    spy.failOn("backend.commit", "no descriptor is free");
    assertRefused(Reason.IO_ERROR, "descriptor", this::sync);
    assertRefused(Reason.IO_ERROR, "descriptor", file::close);
    spy.onCall(call -> {});
    drive.save("/f", "two", "three");
    assertThat(drive.versions("/f")).containsExactly("one", "two", "three");
  }

  @Test
  void sameBytesHealDamagedIndexEntry() {
    drive.save("/f", "short");
    tamper(Location.TABLE, Hash.digest("short".getBytes(UTF_8)).key(), new byte[] {0x44});
    drive.save("/again", "short");
    assertOthersAreCommitted();
    assertThat(drive.text("/f")).isEqualTo("short");
  }

  static Stream<Arguments> wrongCounters() {
    return Stream.of("commit", "moment", "ino", "version", "pack", "branch", "event", "inodes")
        .flatMap(
            name ->
                Stream.of(null, new byte[] {0x42, 7}, new byte[] {2, 1})
                    .map(value -> Arguments.of(name, value)));
  }

  @ParameterizedTest
  @MethodSource("wrongCounters")
  void wrongCounterReplacesNothing(String name, byte[] value) {
    drive.save("/old", "one", "two");
    vault.branches().create("first", vault.history(), null);
    vault.branches().create("second", vault.history(), null);
    new Drive(vault.on("second").vfs()).save("/theirs", "on the branch");
    reopen();
    drive.save("/old", "three");
    tamper(Counter.TABLE, new Counter(name).key(), value);
    vault.history().snapshots().create("before");
    drive.save("/new", "new", "newer");
    vault.branches().create("third", vault.history(), null);
    assertOthersAreCommitted();
    assertThat(vault.checker().repair(true, Progress.NONE).clean()).isTrue();
    assertThat(drive.versions("/old")).containsExactly("one", "two", "three");
    assertThat(drive.text("/.vault/snapshots/before/old")).isEqualTo("three");
    assertThat(drive.stat("/new").ino())
        .isNotEqualTo(new Drive(vault.on("second").vfs()).stat("/theirs").ino());
    assertThat(vault.branches().list()).hasSize(3);
  }

  @Test
  void lineByLineAppendsTakeRoomByTheLine() {
    vault.close();
    vault = Vault.open(folder, super.options());
    drive = new Drive(vault.vfs());
    StringBuilder text = new StringBuilder();
    for (int line = 1; line <= 2000; line++) {
      text.append("line ").append(line).append('\n');
      try (OpenFile file = drive.open("/log", OpenMode.WRITE)) {
        file.append(ByteBuffer.wrap(("line " + line + "\n").getBytes(UTF_8)));
      }
    }
    assertThat(packBytes()).isLessThan(text.length());
    assertThat(drive.text("/log")).isEqualTo(text.toString());
    assertThat(Drive.readAndClose(vault.history().open(path("/log"), new When.Numbered(2))))
        .asString()
        .isEqualTo("line 1\nline 2\n");
  }

  @Test
  void scatteredSavesEndTheirBatchBeforeItsCostIsSquare() {
    for (int save = 0; save < 1500; save++) {
      try (OpenFile file = drive.open("/f", OpenMode.WRITE)) {
        file.write(2L * save, ByteBuffer.wrap(new byte[] {1}));
      }
    }
    assertThat(vault.durableCommit().number()).isGreaterThan(1);
  }

  @Test
  void recordWithDamagedKeyIsRepaired() {
    tamper(TreeTables.INODES, Key.wrap(new byte[] {0, 9, 1}), new byte[] {1, 5});
    assertThat(vault.checker().repair(false, Progress.NONE).clean()).isTrue();
    assertOthersAreCommitted();
  }

  @ParameterizedTest
  @CsvSource({"3, one two four", "4, one two three"})
  void repairKeepsTheVersionsBeforeDamagedOne(long id, String left) {
    drive.save("/f", "one", "two", "three", "four");
    tamper(Version.TABLE, Version.key(id), new byte[] {0x46});
    assertThat(vault.checker().repair(false, Progress.NONE).clean()).isTrue();
    forgetHistory(10);
    assertThat(drive.versions("/f")).containsExactly(left.split(" "));
    assertThat(drive.text("/f")).isEqualTo("four");
  }

  @Test
  void damagedSnapshotHidesNoOtherAndIsRepaired() {
    drive.save("/f", "only here");
    Snapshot snapshot = vault.history().snapshots().create("damaged");
    drive.remove("/f");
    vault.history().snapshots().create("sound");
    Key key = Key.EMPTY.text(snapshot.name().bytes());
    byte[] stored = Snapshots.TABLE.cell(key, snapshot).value();
    stored[0] ^= 0x40;
    tamper(Snapshots.TABLE, key, stored);
    assertThat(drive.list("/.vault/snapshots")).containsExactly("sound");
    assertThat(vault.checker().repair(false, Progress.NONE).clean()).isTrue();
    forgetHistory(0);
    assertThat(drive.text("/.vault/snapshots/damaged/f")).isEqualTo("only here");
  }

  @ParameterizedTest
  @CsvSource({"false, damaged", "true, recovered-1"})
  void damagedBranchHidesNoOtherAndKeepsItsFiles(boolean wiped, String nameAfterwards) {
    drive.save("/base", "as it was");
    BranchRecord branch = vault.branches().create("damaged", vault.history(), null);
    new Drive(vault.on("damaged").vfs()).save("/work", "only here");
    drive.save("/base", "changed since");
    vault.branches().create("sound", vault.history(), null);
    byte[] stored = BranchRecord.TABLE.cell(branch.key(), branch).value();
    stored[0] ^= 0x40;
    tamper(BranchRecord.TABLE, branch.key(), wiped ? new byte[] {0} : stored);
    assertThat(new Drive(vault.on("sound").vfs()).text("/base")).isEqualTo("changed since");
    assertOthersAreCommitted();
    assertThat(vault.checker().repair(false, Progress.NONE).clean()).isTrue();
    forgetHistory(0);
    Drive repaired = new Drive(vault.on(nameAfterwards).vfs());
    assertThat(repaired.text("/work")).isEqualTo("only here");
    assertThat(repaired.text("/base")).isEqualTo("as it was");
  }
}
