package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;

/** An inode as a scan finds it. */
public record InodeRow(Key key, Inode inode) {
  /** Those of all branches, each only where its branch has changed it. */
  public static Iterable<InodeRow> all(Rows rows) {
    return withPrefix(rows, Key.EMPTY);
  }

  static Iterable<InodeRow> withPrefix(Rows rows, Key prefix) {
    return rows.all(TreeTables.INODES, prefix, row -> new InodeRow(row.key(), row.value()));
  }

  public Ino ino() {
    return TreeTables.inoOf(key);
  }

  /** Whether a table is that of inodes, for those who handle the records of all tables alike. */
  public static boolean areIn(Table<?> table) {
    return table.equals(TreeTables.INODES);
  }

  /** Takes the place of a damaged record, on whichever branch that was. */
  public void put(TreeEditor tree) {
    tree.transaction().put(TreeTables.INODES, key, inode);
  }
}
