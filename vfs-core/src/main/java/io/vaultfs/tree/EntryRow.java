package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Key;
import java.util.Objects;

/**
 * A directory entry as one of its two records has it, for {@code fsck}. The entry's own record and
 * that in the index of parents must agree.
 */
public record EntryRow(Key key, Link link, Ino ino) {
  public static Iterable<EntryRow> entries(Tree tree) {
    return tree.rows()
        .all(
            TreeTables.ENTRIES,
            tree.branch().key(),
            row ->
                new EntryRow(row.key(), TreeTables.linkOfEntry(row.key()), new Ino(row.value())));
  }

  public static Iterable<EntryRow> parents(Tree tree) {
    return tree.rows()
        .all(
            TreeTables.PARENTS,
            tree.branch().key(),
            row ->
                new EntryRow(
                    row.key(), TreeTables.linkOfParent(row.key()), TreeTables.inoOf(row.key())));
  }

  /** Whether one of the {@link #entries} is where a look-up of its name would find it. */
  public boolean isInPlace(Tree tree) {
    return key.equals(TreeTables.entryKey(tree.branch(), link));
  }

  /** Whether one of the {@link #entries} still leads to its inode. */
  public boolean isUnchanged(Tree tree) {
    return Objects.equals(tree.rows().get(TreeTables.ENTRIES, key), ino.value());
  }

  public void dropEntry(TreeEditor tree) {
    tree.deleteRow(TreeTables.ENTRIES, key);
    tree.emit(new TreeChange.EntryRecord(link));
  }

  public boolean hasParent(Tree tree) {
    return tree.rows().get(TreeTables.PARENTS, parentKey(tree)) != null;
  }

  public void dropParent(TreeEditor tree) {
    tree.deleteRow(TreeTables.PARENTS, parentKey(tree));
    tree.emit(new TreeChange.EntryRecord(link));
  }

  private Key parentKey(Tree tree) {
    return TreeTables.parentKey(tree.branch(), ino, link);
  }
}
