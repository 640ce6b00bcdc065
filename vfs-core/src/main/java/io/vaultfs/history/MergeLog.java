package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Transaction;
import io.vaultfs.tree.TreeEditor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The {@link MergeMarks} of one branch, now and in each snapshot. A rollback takes a tree's marks
 * back with its files, so a merge that it has undone counts as not made.
 */
public final class MergeLog {
  private final BranchRecord branch;
  private final NavigableMap<Commit, MergeMarks> marks = new TreeMap<>();

  MergeLog(Rows rows, BranchRecord branch) {
    this.branch = branch;
    for (Row<MergeMarks> row : rows.all(MergeMarks.TABLE, branch.key())) {
      Key.Parser parts = row.key().parse();
      parts.number();
      marks.put(new Commit(parts.number()), row.value());
    }
    // An earlier release has noted its last merge in the branch's record only.
    Commit merged = branch.merged();
    if (!merged.equals(branch.base()) && marks.higherKey(merged) == null) {
      marks.put(merged.next(), present().with(merged));
    }
  }

  /** Notes that this transaction merges the branch, as it was in a commit, into the tree. */
  public static void merged(TreeEditor tree, BranchRecord branch, Commit asOf) {
    MergeLog log = new MergeLog(tree.transaction(), branch);
    log.set(tree, log.present().with(asOf));
  }

  /** Notes that this transaction makes the tree what it was in a commit. */
  public static void rolledBack(TreeEditor tree, Commit to) {
    long id = tree.branch().id();
    for (BranchRecord branch : Branches.list(tree.transaction())) {
      if (branch.id() == id || branch.parent() == id) {
        MergeLog log = new MergeLog(tree.transaction(), branch);
        MergeMarks now = log.present();
        MergeMarks then = log.asOf(to);
        MergeMarks next =
            branch.id() == id
                ? new MergeMarks(now.inParent(), then.inBranch())
                : new MergeMarks(then.inParent(), now.inBranch());
        if (!next.equals(now)) {
          log.set(tree, next);
        }
      }
    }
  }

  /** The commits that a merge could start from after a rollback to one of these. */
  Stream<Commit> pins(Collection<Commit> snapshots) {
    return snapshots.stream().flatMap(commit -> asOf(commit).newest());
  }

  void delete(Transaction transaction) {
    marks.keySet().forEach(since -> transaction.delete(MergeMarks.TABLE, key(since)));
  }

  private MergeMarks present() {
    return asOf(new Commit(Long.MAX_VALUE));
  }

  private MergeMarks asOf(Commit commit) {
    Map.Entry<Commit, MergeMarks> entry = marks.floorEntry(commit);
    return entry == null ? MergeMarks.NONE : entry.getValue();
  }

  private void set(TreeEditor tree, MergeMarks next) {
    Transaction transaction = tree.transaction();
    List<Commit> wanted = new ArrayList<>();
    Snapshots.list(transaction).forEach(snapshot -> wanted.add(snapshot.commit()));
    // A snapshot that is being made keeps the state before this commit.
    wanted.add(new Commit(transaction.commit().number() - 1));
    List<Commit> seen = wanted.stream().map(marks::floorKey).toList();
    marks.forEach(
        (since, each) -> {
          if (seen.contains(since)) {
            transaction.put(MergeMarks.TABLE, key(since), each);
          } else {
            transaction.delete(MergeMarks.TABLE, key(since));
          }
        });
    MergeMarks kept = next.only(merge -> transaction.get(Timeline.MOMENTS, merge.key()) != null);
    transaction.put(MergeMarks.TABLE, key(transaction.commit()), kept);
    transaction.put(
        BranchRecord.TABLE, branch.key(), branch.mergedAt(kept.lastCommon(branch.base())));
    // Only a commit that writes an inode is a state, which later snapshots need to see these marks.
    tree.put(Ino.ROOT, tree.inode(Ino.ROOT));
  }

  private Key key(Commit since) {
    return branch.key().number(since.number());
  }
}
