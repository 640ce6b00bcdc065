package io.vaultfs.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.check.Fault;
import io.vaultfs.check.Finding;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Receipt;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.BackendsTest;
import io.vaultfs.testing.Drive;
import io.vaultfs.vault.Inside;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BranchTest extends BackendsTest {
  @BeforeEach
  void fill() {
    drive.mkdir("/docs");
    drive.save("/docs/a", "one", "two");
    drive.save("/docs/b", "b");
    vault.tags().add(List.of("t"), List.of(path("/docs/a")));
  }

  private Drive fork(String name, String parent) {
    vault.branches().create(name, vault.branches().open(parent), null);
    return on(name);
  }

  private Drive on(String name) {
    return new Drive(vault.on(name).vfs());
  }

  private void assertClean() {
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
  }

  @Test
  void eachSideSeesOnlyItsOwnChanges() {
    Drive branch = fork("x", "main");
    branch.save("/docs/a", "theirs");
    branch.remove("/docs/b");
    branch.save("/new", "new");
    vault.on("x").tags().remove(List.of("t"), List.of(path("/docs/a")));
    drive.save("/docs/a", "ours");
    drive.move("/docs", "/moved");
    reopen();

    assertThat(drive.list("/")).containsExactly("moved");
    assertThat(drive.versions("/moved/a")).containsExactly("one", "two", "ours");
    assertThat(drive.list("/.vault/tags/t")).containsExactly("a");
    assertThat(on("x").list("/")).containsExactly("docs", "new");
    assertThat(on("x").list("/docs")).containsExactly("a");
    assertThat(on("x").versions("/docs/a")).containsExactly("one", "two", "theirs");
    assertThat(on("x").list("/.vault/tags/t")).isEmpty();
    assertThat(on("x").text("/.vault/deleted/docs/b")).isEqualTo("b");
    assertClean();
  }

  @Test
  void forksSnapshotsAndOtherBranches() {
    vault.history().snapshots().create("s");
    drive.save("/docs/a", "later");
    vault.branches().create("x", vault.history(), "s");
    vault.history().snapshots().delete("s");
    on("x").remove("/docs/b");
    fork("y", "x").save("/y", "y");
    Drive third = fork("z", "y");
    on("y").save("/y", "later");
    forgetHistory(1);

    assertThat(third.text("/docs/a")).isEqualTo("two");
    assertThat(third.list("/docs")).containsExactly("a");
    assertThat(third.text("/y")).isEqualTo("y");
    assertRefused(Reason.BUSY, "'z' comes from 'y'", () -> vault.branches().delete("y"));
    assertClean();
  }

  @Test
  void collectionFreesOnlyWhatNoBranchSees() {
    byte[] inherited = Drive.randomBytes(1, 300_000);
    drive.write("/inherited", inherited);
    fork("x", "main").write("/own", Drive.randomBytes(2, 300_000));
    drive.remove("/inherited");
    forgetHistory(1);
    reopen();
    assertThat(on("x").read("/inherited")).isEqualTo(inherited);
    assertThat(on("x").read("/own")).isEqualTo(Drive.randomBytes(2, 300_000));

    vault.branches().delete("x");
    crash();
    forgetHistory(1);
    assertThat(packBytes()).isLessThan(1000);
    assertRefused(Reason.NOT_FOUND, "no branch is named 'x'", () -> on("x"));
    assertClean();
  }

  @Test
  void refusesTakenNamesAndPurgingWhatBranchesHave() {
    fork("x", "main");
    for (String name : List.of("x", "main")) {
      assertRefused(Reason.EXISTS, "exists", () -> fork(name, "main"));
    }
    assertRefused(Reason.INVALID, "cannot name a branch", () -> fork("a/b", "main"));
    assertRefused(
        Reason.BUSY,
        "the branch 'x' has",
        () -> vault.maintenance().purge(path("/docs/a"), false, Progress.NONE));
  }

  @Test
  void fsckMendsBranchAndLeavesMainTree() {
    Drive branch = fork("x", "main");
    Link link = branch.link("/docs");
    Ino docs = branch.stat("/docs").ino();
    Inside.tree(vault.on("x")).update(tree -> tree.removeEntry(link, docs));

    assertThat(vault.checker().check(false, Progress.NONE).findings())
        .extracting(Finding::kind)
        .contains(Fault.STRAY);
    assertThat(vault.checker().repair(false, Progress.NONE).findings()).allMatch(Finding::repaired);
    assertThat(branch.text("/lost+found/#" + docs.value() + "/a")).isEqualTo("two");
    assertThat(drive.list("/")).containsExactly("docs");
    assertClean();
  }

  @Test
  void cloneSharesContentAndKeepsHardLinks() {
    drive.write("/docs/large", Drive.randomBytes(1, 300_000));
    drive.vfs().link(drive.stat("/docs/b").ino(), drive.link("/docs/c"));
    vault.history().snapshots().create("s");
    drive.remove("/docs/large");
    long before = packBytes();

    assertThat(
            vault
                .restorer()
                .cloneTo(path("/docs"), vault.history().snapshot("s"), path("/copy"), Progress.NONE)
                .changed())
        .isEqualTo(5);
    crash();
    assertThat(packBytes()).isEqualTo(before);
    assertThat(drive.read("/copy/large")).isEqualTo(Drive.randomBytes(1, 300_000));
    drive.save("/copy/b", "changed");
    assertThat(List.of(drive.text("/copy/c"), drive.text("/docs/c")))
        .containsExactly("changed", "b");
    assertThat(vault.tags().of(path("/copy/a"))).containsExactly("t");
    assertRefused(
        Reason.EXISTS,
        "/docs/b exists",
        () -> vault.restorer().cloneTo(path("/docs/a"), null, path("/docs/b"), Progress.NONE));
    assertThat(vault.restorer().cloneTo(path("/docs"), null, path("/docs"), Progress.NONE).path())
        .isEqualTo(path("/docs/docs"));
    assertClean();
  }

  @Test
  void requestIsAppliedOnceEvenIfItsAnswerWasLost() {
    Supplier<Receipt> cloning =
        () -> {
          vault.restorer().cloneTo(path("/docs/a"), null, path("/copy"), Progress.NONE);
          throw VfsException.damaged("the connection dropped");
        };
    assertRefused(
        Reason.IO_ERROR,
        "dropped",
        () -> vault.receipts().once("id", "clone", cloning, earlier -> {}));
    crash();
    drive.remove("/copy");

    List<Receipt> repeated = new ArrayList<>();
    assertThat(vault.receipts().once("id", "clone", cloning, repeated::add)).isZero();
    assertThat(repeated).hasSize(1);
    assertThat(drive.exists("/copy")).isFalse();
    assertRefused(
        Reason.EXISTS,
        "another command",
        () -> vault.receipts().once("id", "other", cloning, repeated::add));
  }
}
