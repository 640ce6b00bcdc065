package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The inodes about which a branch has, or has had, rows of its own. A read of any other skips the
 * branch, so that a deep one is about as quick as the main tree.
 */
final class OwnInodes {
  private final Set<Ino> inodes = ConcurrentHashMap.newKeySet();
  private boolean unknown;

  OwnInodes(Store store, long branch, boolean isOnlyWriter) {
    if (!isOnlyWriter) {
      // Other hosts add to them.
      unknown = true;
      return;
    }
    Rows rows = store.present();
    Key prefix = Key.EMPTY.number(branch);
    try {
      for (Table<?> table : List.of(TreeTables.INODES, TreeTables.ENTRIES, TreeTables.PARENTS)) {
        rows.all(table, prefix).forEach(row -> add(table, row.key()));
        rows.past(table, prefix).forEach(past -> add(table, past.key()));
        Key hidden = prefix.append(table.historyPrefix());
        rows.all(TreeTables.HIDDEN, hidden)
            .forEach(row -> add(table, row.key().rebased(hidden, prefix)));
      }
    } catch (VfsException damagedRecord) {
      unknown = true;
    }
  }

  /** Keys of the index of tags do not start with an inode. */
  private static boolean isByInode(Table<?> table) {
    return !table.equals(TagIndex.TABLE);
  }

  void add(Table<?> table, Key key) {
    if (isByInode(table)) {
      inodes.add(TreeTables.inoOf(key));
    }
  }

  boolean mayHave(Table<?> table, Key key) {
    return unknown || !isByInode(table) || inodes.contains(TreeTables.inoOf(key));
  }

  /** The same for all keys from one up to another. */
  boolean mayHave(Table<?> table, Branch branch, Key from, @Nullable Key to) {
    if (to == null || from.equals(branch.key()) || mayHave(table, from)) {
      return true;
    }
    return to.compareTo(
            requireNonNull(TreeTables.inodeKey(branch, TreeTables.inoOf(from)).prefixEnd()))
        > 0;
  }
}
