package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Transaction;
import java.time.Instant;

/** Changes records of the tree within a transaction. The rules of POSIX are {@link Namespace}'s. */
public final class TreeEditor extends Tree {
  private final Transaction transaction;

  public TreeEditor(Transaction transaction, Branch branch) {
    super(transaction, branch);
    this.transaction = transaction;
  }

  public Transaction transaction() {
    return transaction;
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
    TreeTables.INODE_COUNT.add(transaction, 1);
    transaction.hold(inode.xattrs().totalBytes() + inode.special().target().length());
    replace(ino, Xattrs.NONE, inode);
  }

  public void put(Ino ino, Inode inode) {
    replace(ino, inode(ino).xattrs(), inode);
  }

  private void replace(Ino ino, Xattrs before, Inode inode) {
    TagIndex.update(this, ino, before, inode.xattrs());
    transaction.put(TreeTables.INODES, TreeTables.inodeKey(branch(), ino), inode);
  }

  public void delete(Ino ino) {
    TagIndex.update(this, ino, inode(ino).xattrs(), Xattrs.NONE);
    TreeTables.INODE_COUNT.add(transaction, -1);
    transaction.delete(TreeTables.INODES, TreeTables.inodeKey(branch(), ino));
  }

  public void addEntry(Link link, Ino ino) {
    transaction.put(TreeTables.DENTRIES, TreeTables.dentryKey(branch(), link), ino.value());
    transaction.put(TreeTables.PARENTS, TreeTables.parentKey(branch(), ino, link), true);
  }

  public void removeEntry(Link link, Ino ino) {
    transaction.delete(TreeTables.DENTRIES, TreeTables.dentryKey(branch(), link));
    transaction.delete(TreeTables.PARENTS, TreeTables.parentKey(branch(), ino, link));
  }
}
