package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Key;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import java.time.Instant;

/** Changes records of the tree within a transaction. The rules of POSIX are {@link Namespace}'s. */
public final class TreeEditor extends Tree {
  private final Transaction transaction;

  private final Reporter reporter;

  public TreeEditor(Transaction transaction, Branch branch, Reporter reporter) {
    super(transaction, branch);
    this.reporter = reporter;
    this.transaction = transaction;
  }

  public Transaction transaction() {
    return transaction;
  }

  public Reporter reporter() {
    return reporter;
  }

  public Instant now() {
    return transaction.now();
  }

  /** Stores an inode under a number that has never been used. */
  public Ino add(Inode inode) {
    Ino ino = new Ino(TreeTables.LAST_INO.add(transaction, 1));
    revive(ino, inode);
    return ino;
  }

  /** Stores an inode that has no record at present. */
  public void revive(Ino ino, Inode inode) {
    count(1);

    replace(ino, Xattrs.NONE, inode);
  }

  public void put(Ino ino, Inode inode) {
    replace(ino, outgoing(ino), inode);
  }

  /**
   * The attributes of an inode whose record is about to move to the history, which has its cost
   * too.
   */
  private Xattrs outgoing(Ino ino) {
    Xattrs xattrs = inode(ino).xattrs();
    if (xattrs.totalBytes() > 0
        && !transaction.hasChanged(TreeTables.INODES, TreeTables.inodeKey(branch(), ino))) {
      transaction.hold(xattrs.totalBytes());
    }
    return xattrs;
  }

  private void replace(Ino ino, Xattrs before, Inode inode) {
    if (TagIndex.update(this, ino, before, inode.xattrs())) {
      reporter.tagged(this, ino, inode);
    }
    putRow(TreeTables.INODES, TreeTables.inodeKey(branch(), ino), inode);
  }

  public void delete(Ino ino) {
    TagIndex.update(this, ino, outgoing(ino), Xattrs.NONE);
    count(-1);
    deleteRow(TreeTables.INODES, TreeTables.inodeKey(branch(), ino));
  }

  private void count(int change) {
    if (branch().isMain()) {
      TreeTables.INODE_COUNT.add(transaction, change);
    }
  }

  public void addEntry(Link link, Ino ino) {
    putRow(TreeTables.DENTRIES, TreeTables.dentryKey(branch(), link), ino.value());
    putRow(TreeTables.PARENTS, TreeTables.parentKey(branch(), ino, link), true);
  }

  public void removeEntry(Link link, Ino ino) {
    reporter.unnamed(this, ino);
    deleteRow(TreeTables.DENTRIES, TreeTables.dentryKey(branch(), link));
    deleteRow(TreeTables.PARENTS, TreeTables.parentKey(branch(), ino, link));
  }

  /** For the tables with history, which a branch inherits. */
  public <V> void putRow(Table<V> table, Key key, V value) {
    branch().put(transaction, table, key, value);
  }

  public void deleteRow(Table<?> table, Key key) {
    branch().delete(transaction, table, key);
  }
}
