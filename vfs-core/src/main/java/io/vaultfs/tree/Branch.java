package io.vaultfs.tree;

import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A line of changes to the tree. Its id is the first part of every tree key. Any but the main
 * branch stores only what it has changed, and reads the rest from its parent as of one commit.
 */
public final class Branch {
  public static final Branch MAIN = new Branch(0);

  private final long id;
  private final Key key;
  private final @Nullable Fork fork;

  /** Without a parent, so it shows only the rows that have its id. */
  public Branch(long id) {
    this(id, null);
  }

  private Branch(long id, @Nullable Fork fork) {
    this.id = id;
    this.key = Key.EMPTY.number(id);
    this.fork = fork;
  }

  /** A branch that starts from this one's state as of a commit, which must be kept. */
  public Branch fork(long childId, Commit base, Store store) {
    return new Branch(
        childId, new Fork(this, base, asOf(base, store), new OwnInodes(store, childId)));
  }

  public long id() {
    return id;
  }

  public Key key() {
    return key;
  }

  public boolean isMain() {
    return id == MAIN.id;
  }

  /** Up to its fork, a branch's past is its parent's. */
  public Tree asOf(Commit commit, Store store) {
    return fork != null && commit.compareTo(fork.base) <= 0
        ? fork.parent.asOf(commit, store)
        : new Tree(store.asOf(commit), this);
  }

  /** For this branch and each that it comes from, the last commit that is part of a state of it. */
  public Map<Long, Commit> ancestry(Commit commit) {
    Map<Long, Commit> ends =
        fork == null
            ? new HashMap<>()
            : fork.parent.ancestry(Collections.min(List.of(commit, fork.base)));
    ends.put(id, commit);
    return ends;
  }

  /** The branch's rows, given rows that have its own. */
  Rows over(Rows own) {
    return fork == null ? own : new BranchRows(own, this, fork.tree, fork.own);
  }

  <V> void put(Transaction transaction, Table<V> table, Key row, V value) {
    if (fork != null) {
      fork.own.add(table, row);
    }
    transaction.put(table, row, value);
  }

  void delete(Transaction transaction, Table<?> table, Key row) {
    transaction.delete(table, row);
    if (fork != null
        && fork.tree.rows().get(table, row.rebased(key, fork.tree.branch().key)) != null) {
      fork.own.add(table, row);
      transaction.put(TreeTables.HIDDEN, hiddenKey(table, row), true);
    }
  }

  Key hiddenKey(Table<?> table, Key row) {
    return row.rebased(key, key.append(table.historyPrefix()));
  }

  private record Fork(Branch parent, Commit base, Tree tree, OwnInodes own) {}
}
