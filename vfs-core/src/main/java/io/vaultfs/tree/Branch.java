package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.store.Batch;
import io.vaultfs.store.ChangedKeys;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Deletions;
import io.vaultfs.store.Key;
import io.vaultfs.store.KeyNumbers;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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
  public Branch fork(long childId, Commit base, CoreServices core) {
    Store store = core.store();
    return new Branch(
        childId,
        new Fork(
            this,
            base,
            asOf(base, store),
            new OwnInodes(store, childId, core.coordination().isOnlyProcess())));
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

  /** The keys of this branch in a table that some commits have written, deleted or hidden. */
  Stream<Key> ownKeys(List<? extends ChangedKeys> changes, Table<?> table) {
    Key hidden = hiddenKey(table, key);
    return changes.stream()
        .flatMap(
            change ->
                Stream.concat(
                    change.keysOf(table).stream(),
                    change.keysOf(TreeTables.HIDDEN).stream()
                        .filter(row -> row.startsWith(hidden))
                        .map(row -> row.rebased(hidden, key))))
        .filter(row -> row.startsWith(key))
        .distinct();
  }

  /** What tells one of this branch's inodes from those of all others. */
  public Key keyOf(Ino ino) {
    return TreeTables.inodeKey(this, ino);
  }

  /** The reverse of {@link #keyOf}. */
  public static Ino inoOf(Key inode) {
    return TreeTables.inoOf(inode);
  }

  /** Where the numbers of its inodes are in use. */
  public List<KeyNumbers> inodeNumbers() {
    KeyNumbers present = new KeyNumbers(TreeTables.INODES, key);
    return List.of(present, present.past());
  }

  /** Deletes all that a deleted branch has in the tree's tables, with its past. */
  public void deleteRows(Deletions deletions) {
    TreeTables.WITH_HISTORY.forEach(table -> deletions.deleteAll(table, key));
    deletions.deleteAll(TreeTables.ORPHANS, key);
    deletions.deleteAll(TreeTables.FRAGMENTED, key);
    // That moves them to the past.
    deletions.commit();
    TreeTables.WITH_HISTORY.forEach(table -> deletions.deletePast(table, key));
  }

  /** The first branch after this one that has inodes of its own. */
  public Optional<Branch> nextWithInodes(Rows rows) {
    return rows.scan(TreeTables.INODES, new Branch(id + 1).key, null, 1).stream()
        .findFirst()
        .map(row -> new Branch(row.key().parse().number()));
  }

  /** A key that starts with {@link #keyOf} for each inode whose record or names a batch changes. */
  public static Stream<Key> changedInodes(Batch batch) {
    // A repair can give a name back without writing the inode.
    return Stream.of(TreeTables.INODES, TreeTables.PARENTS)
        .flatMap(table -> batch.keysOf(table).stream());
  }

  /** Whether a batch changes the tree of any branch. */
  public static boolean isAnyChangedBy(Batch batch) {
    return TreeTables.WITH_HISTORY.stream().anyMatch(batch::mayTouch);
  }
}
