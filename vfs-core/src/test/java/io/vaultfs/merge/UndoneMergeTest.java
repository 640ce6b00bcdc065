package io.vaultfs.merge;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.history.MergeMarks;
import io.vaultfs.store.Key;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.vault.Inside;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A merge that a rollback has undone counts as not made. */
class UndoneMergeTest extends VaultTest {
  @BeforeEach
  void fork() {
    drive.save("/f", "0");
    vault.branches().create("x", vault.history(), null);
  }

  @AfterEach
  void check() {
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
  }

  private Drive branch() {
    return new Drive(vault.on("x").vfs());
  }

  private void snapshot(String name) {
    vault.history().snapshots().create(name);
  }

  private String rollBack(String tree, String snapshot) {
    return vault.on(tree).restorer().rollBack(snapshot, ZoneOffset.UTC).name().toString();
  }

  private List<String> merge() {
    Merged merged = vault.merge("x", Settlement.NONE, false, Progress.NONE);
    assertThat(merged.conflicts()).isEmpty();
    return merged.changes().stream().map(each -> each.kind() + " " + each.path()).toList();
  }

  @Test
  void onlyTheMergesAfterTheSnapshotAreMadeAgain() {
    branch().save("/f", "1");
    merge();
    drive.save("/f", "ours");
    snapshot("s");
    for (String name : List.of("/a", "/b")) {
      branch().save(name, name);
      merge();
    }
    forgetHistory(1);
    reopen();
    rollBack("main", "s");

    assertThat(merge()).containsExactly("ADDED /a", "ADDED /b");
    assertThat(drive.text("/f")).isEqualTo("ours");
  }

  @Test
  void undoingTheRollbackMakesTheMergeCountAgain() {
    branch().save("/n", "1");
    snapshot("s");
    merge();
    drive.remove("/n");
    String undo = rollBack("main", "s");
    assertThat(vault.merge("x", Settlement.NONE, true, Progress.NONE).changes()).hasSize(1);
    forgetHistory(1);
    rollBack("main", undo);

    assertThat(merge()).isEmpty();
  }

  @Test
  void rollbackToAfterTheMergeLeavesItMade() {
    branch().save("/f", "theirs");
    drive.save("/f", "ours");
    vault.merge("x", Settlement.OURS, false, Progress.NONE);
    snapshot("s");
    drive.save("/n", "1");
    rollBack("main", "s");

    assertThat(merge()).isEmpty();
  }

  @Test
  void rollbackOfTheBranchTakesNothingFromItsParent() {
    snapshot("s");
    branch().save("/n", "1");
    merge();
    String undo = rollBack("x", "s");
    assertThat(vault.merge("x", Settlement.NONE, true, Progress.NONE).changes()).isEmpty();
    rollBack("x", undo);
    branch().save("/n", "2");

    assertThat(merge()).containsExactly("MODIFIED /n");
  }

  @Test
  void mergeByAnEarlierReleaseIsUndoneToo() {
    branch().save("/n", "1");
    snapshot("s");
    merge();
    Store store = Inside.store(vault);
    store
        .committed()
        .all(MergeMarks.TABLE, Key.EMPTY)
        .forEach(row -> store.update(each -> each.delete(MergeMarks.TABLE, row.key())));
    rollBack("main", "s");

    assertThat(merge()).containsExactly("ADDED /n");
  }

  @Test
  void marksDoNotPileUpAndGoWithTheBranch() {
    for (int i = 0; i < 6; i++) {
      branch().save("/f", "v" + i);
      merge();
    }
    assertThat(Inside.store(vault).committed().all(MergeMarks.TABLE, Key.EMPTY)).hasSize(2);

    vault.branches().delete("x");
    assertThat(Inside.store(vault).committed().all(MergeMarks.TABLE, Key.EMPTY)).isEmpty();
  }
}
