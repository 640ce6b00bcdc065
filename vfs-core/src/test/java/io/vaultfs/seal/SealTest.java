package io.vaultfs.seal;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.history.Difference;
import io.vaultfs.store.Key;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.BackendsTest;
import io.vaultfs.testing.Forgery;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.TreeTables;
import io.vaultfs.vault.Inside;
import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SealTest extends BackendsTest {
  private DeviceKey device() {
    return new DeviceKey(folder.resolveSibling("keys"));
  }

  private Seal seal() {
    return vault.seals().seal(device(), Progress.NONE);
  }

  private Verification verify() {
    return vault.seals().verify(device(), Set.of(), Progress.NONE);
  }

  private List<String> breaches() {
    return verify().breaches().stream()
        .map(
            each ->
                each.seal() + " " + (each.path() == null ? "" : each.path() + " ") + each.problem())
        .toList();
  }

  @BeforeEach
  void fill() {
    vault.vfs().change(Ino.ROOT, AttributeChange.ofOwner(0, 0));
    drive.mkdir("/d");
    drive.save("/d/f", "sealed text");
    drive.save("/g", "other");
  }

  /** The value was worked out from docs/format.md, with another program. */
  @Test
  void folderWithinItselfEndsTheSeal() {
    drive.mkdir("/a");
    Ino folderIno = drive.stat("/a").ino();
    Key loop = TreeTables.entryKey(Branch.MAIN, new Link(folderIno, Name.of("loop")));
    Inside.store(vault)
        .update(transaction -> transaction.put(TreeTables.ENTRIES, loop, folderIno.value()));
    DeviceKey key = new DeviceKey(folder.resolveSibling("keys"));
    assertRefused(
        Reason.IO_ERROR, "in the tree twice", () -> vault.seals().seal(key, Progress.NONE));
  }

  @Test
  void rootIsAsTheFormatSays() {
    assertThat(seal().root())
        .hasToString("935525efe1cf4dd6002a5ec972fdc5d6a8d860c96d087dd5eab2b45bd452e328");
  }

  @Test
  void rootFollowsTheBytesAndNotHowTheyAreStored() {
    drive.write("/zeros", new byte[3 << 20]);
    Hash dense = seal().root();
    drive.remove("/zeros");
    try (OpenFile file = drive.open("/zeros", OpenMode.WRITE)) {
      file.extend(3 << 20);
      assertThat(seal().root()).isEqualTo(dense);
      file.extend(OpenFile.MAX_SIZE);
    }
    Set<Hash> roots = new HashSet<>(List.of(dense, seal().root()));
    vault.tags().add(List.of("t"), List.of(path("/d")));
    roots.add(seal().root());
    drive.move("/g", "/h");
    roots.add(seal().root());
    assertThat(roots).hasSize(4);
    assertThat(verify().intact()).isTrue();
  }

  @Test
  void sealKeepsWhatItCovers() {
    seal();
    drive.remove("/d");
    forgetHistory(0);
    assertThat(verify().intact()).isTrue();
    assertThat(verify().changes()).extracting(Difference::path).contains(path("/d/f"));
    seal();
    vault.history().snapshots().delete("seal-1");
    assertThat(verify().released()).containsExactly(1L);
    vault.history().snapshots().delete("seal-2");
    assertThat(breaches()).containsExactly("2 has lost its snapshot 'seal-2'");
  }

  @Test
  void changedContentIsNamed() throws IOException {
    seal();
    Forgery.replace(
        vault.folder().packs().resolve("00000/00000001.pack"), "sealed text", "forged text");
    assertThat(breaches()).containsExactly("1 /d/f was changed");
    vault.maintenance().purge(path("/d/f"), false, Progress.NONE);
    assertThat(breaches()).containsExactly("1 /d has lost 1 entry");
  }

  @Test
  void changedChainIsNamed() {
    Seal first = seal();
    seal();
    Seal backdated =
        new Seal(1, Instant.EPOCH, first.root(), first.previous(), first.key(), first.signature());
    Store store = Inside.store(vault);
    store.update(transaction -> transaction.put(Seal.TABLE, Key.EMPTY.number(1), backdated));
    assertThat(breaches())
        .containsExactly("1 has a wrong signature", "2 does not follow the seal before it");
    store.update(
        transaction -> {
          transaction.put(Seal.TABLE, Key.EMPTY.number(1), first);
          transaction.delete(Seal.TABLE, Key.EMPTY.number(2));
        });
    assertThat(breaches())
        .singleElement()
        .asString()
        .startsWith("2 or a later one was made on this device and is gone");
    assertRefused(Reason.NOT_PERMITTED, "is gone from the vault", this::seal);
  }
}
