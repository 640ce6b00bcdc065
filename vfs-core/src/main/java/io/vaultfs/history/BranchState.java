package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Store;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Tree;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The tree of one branch as a kept commit left it. */
public record BranchState(Branch branch, Commit commit) {
  public Tree tree(Store store) {
    return branch.asOf(commit, store);
  }

  /** Every inode that may differ between this state and another. It costs what has changed. */
  public NavigableSet<Ino> changesTo(BranchState other, Timeline timeline) {
    Map<Long, Commit> mine = branch.ancestry(commit);
    Map<Long, Commit> theirs = other.branch.ancestry(other.commit);
    Set<Long> ids = new HashSet<>(mine.keySet());
    ids.addAll(theirs.keySet());
    NavigableSet<Ino> changed = new TreeSet<>();
    for (long id : ids) {
      List<Commit> ends =
          Stream.of(mine, theirs)
              .map(side -> side.getOrDefault(id, new Commit(0)))
              .sorted()
              .toList();
      changed.addAll(timeline.changedBetween(new Branch(id), ends.get(0), ends.get(1)));
    }
    return changed;
  }
}
