package io.vaultfs.vault;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.history.Difference;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.StagedFolders;
import io.vaultfs.history.When;
import io.vaultfs.merge.Settlement;
import io.vaultfs.store.Key;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.tree.Tree;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Clones, rollbacks, restores and merges of trees that are large or deep. */
class LargeWorkTest extends VaultTest {
  private static final int FILES = 60;
  private static final int LEVELS = 3000;

  private void check() {
    assertThat(vault.checker().check(false, Progress.NONE).findings()).isEmpty();
  }

  /** Their attributes make a clone of them take several steps. */
  private void fill() {
    drive.mkdir("/d", "/d/sub", "/d/sub/empty");
    for (int i = 0; i < FILES; i++) {
      String path = (i % 2 == 0 ? "/d/" : "/d/sub/") + i;
      drive.save(path, "text " + i);
      drive.vfs().setXattr(drive.stat(path).ino(), "user.a", new byte[60_000], XattrMode.CREATE);
    }
    drive.vfs().link(drive.stat("/d/0").ino(), drive.link("/d/sub/link"));
    vault.tags().add(List.of("t"), List.of(path("/d/0")));
  }

  private boolean isStaging() {
    return Inside.store(vault).present().all(StagedFolders.TABLE, Key.EMPTY).iterator().hasNext();
  }

  private long inodes() {
    return Tree.INODE_COUNT.get(Inside.store(vault).present());
  }

  private void cloneIt(Progress progress) {
    vault.restorer().cloneTo(path("/d"), null, path("/copy"), progress);
  }

  @Test
  void stagedCloneShowsAllAtOnce() {
    fill();
    AtomicInteger looks = new AtomicInteger();
    cloneIt(
        (stage, count) -> {
          if (isStaging()) {
            assertThat(drive.list("/")).containsExactly("d");
            assertThat(drive.list("/.vault/tags/t")).hasSize(2);
            if (count == FILES && looks.getAndIncrement() == 0) {
              vault.history().snapshots().create("meanwhile");
            }
          }
        });
    crash();

    assertThat(drive.list("/copy/sub")).isEqualTo(drive.list("/d/sub"));
    assertThat(drive.stat("/copy/sub/link")).isEqualTo(drive.stat("/copy/0"));
    assertThat(vault.history().diff(vault.history().snapshot("meanwhile"), null))
        .hasSize(FILES + 4)
        .allMatch(each -> each.kind() == Difference.Kind.ADDED);
    vault.restorer().rollBack("meanwhile", ZoneOffset.UTC);
    assertThat(drive.list("/")).containsExactly("d");
    check();
  }

  @Test
  void cloneThatIsGivenUpLeavesNothing() {
    fill();
    long before = inodes();

    assertRefused(
        Reason.BUSY,
        "stop",
        () ->
            cloneIt(
                (stage, count) -> {
                  if (count == FILES) {
                    assertThat(inodes()).isGreaterThan(before);
                    throw new VfsException(Reason.BUSY, "stop");
                  }
                }));

    assertThat(inodes()).isEqualTo(before);
    assertThat(isStaging()).isFalse();
    check();
  }

  @Test
  void cloneThatCrashesLeavesNoFaultAndIsPruned() {
    fill();
    long before = inodes();
    assertRefused(
        Reason.BUSY,
        "stop",
        () ->
            cloneIt(
                (stage, count) -> {
                  if (count == FILES) {
                    sync();
                    throw new VfsException(Reason.BUSY, "stop");
                  }
                }));
    crash();
    assertThat(isStaging()).isTrue();
    assertThat(drive.list("/")).containsExactly("d");
    check();

    forgetHistory(1);
    assertThat(inodes()).isEqualTo(before);
    check();
  }

  @Test
  void rollbackTakesInWhatIsWrittenWhileItPlans() {
    drive.save("/f", "old");
    vault.history().snapshots().create("s");
    drive.save("/f", "new");
    AtomicInteger saves = new AtomicInteger();

    Snapshot undo =
        vault
            .restorer()
            .rollBack(
                "s",
                ZoneOffset.UTC,
                (stage, count) -> drive.save("/late", "" + saves.incrementAndGet()));

    assertThat(drive.list("/")).containsExactly("f");
    assertThat(drive.text("/.vault/snapshots/" + undo.name() + "/late")).isEqualTo("" + saves);
  }

  @Test
  void mergeIsNotPlannedAgainForWritesToOtherFiles() {
    drive.save("/log", "0");
    vault.branches().create("x", vault.history(), null);
    new Drive(vault.on("x").vfs()).save("/n", "1");
    AtomicInteger plans = new AtomicInteger();

    vault.merge(
        "x",
        Settlement.NONE,
        false,
        (stage, count) -> drive.save("/log", "plan " + plans.addAndGet(count == 1 ? 1 : 0)));

    assertThat(List.of(drive.text("/log"), drive.text("/n"))).containsExactly("plan 1", "1");
  }

  @Test
  @Tag("long")
  void deepTreeIsMergedRestoredClonedAndRolledBack() {
    vault.history().snapshots().create("empty");
    vault.branches().create("x", vault.history(), null);
    Drive branch = new Drive(vault.on("x").vfs());
    Ino folder = Ino.ROOT;
    for (int i = 0; i < LEVELS; i++) {
      Link link = new Link(folder, Name.of("d"));
      folder = branch.vfs().create(link, NewFile.directory(Drive.ACCESS.withMode(0755))).ino();
    }
    String rest = "/d".repeat(LEVELS - 1) + "/f";
    branch.save("/d" + rest, "bottom");

    vault.merge("x", Settlement.NONE, false, Progress.NONE);
    vault.history().snapshots().create("deep");
    vault
        .restorer()
        .restore(path("/d"), vault.history().snapshot("deep"), path("/r"), Progress.NONE);
    vault.restorer().cloneTo(path("/d"), null, path("/c"), Progress.NONE);
    assertThat(List.of(drive.text("/r" + rest), drive.text("/c" + rest))).containsOnly("bottom");
    vault.restorer().rollBack("empty", ZoneOffset.UTC);
    assertThat(drive.list("/")).isEmpty();
    vault.restorer().restore(path("/d"), When.LATEST, path("/d"), Progress.NONE);
    vault.restorer().restore(path("/c" + rest), When.LATEST, path("/c" + rest), Progress.NONE);
    assertThat(List.of(drive.text("/d" + rest), drive.text("/c" + rest))).containsOnly("bottom");
  }
}
