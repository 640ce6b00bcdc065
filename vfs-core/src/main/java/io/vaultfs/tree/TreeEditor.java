package io.vaultfs.tree;

import io.vaultfs.content.Content;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Key;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Changes records of the tree within a transaction, and tells its listeners of each {@link
 * TreeChange}. The rules of POSIX are {@link Namespace}'s.
 */
public final class TreeEditor extends Tree {
  private final Transaction transaction;

  private final FolderCache folders;
  private final List<TreeListener> listeners;

  TreeEditor(
      Transaction transaction, Branch branch, FolderCache folders, List<TreeListener> listeners) {
    super(transaction, branch);
    this.transaction = transaction;
    this.folders = folders;
    this.listeners = listeners;
  }

  /** Gives a new vault its root. */
  public static void createRoot(Transaction transaction, Access owner) {
    new TreeEditor(transaction, Branch.MAIN, new FolderCache(), List.of())
        .add(Inode.of(NewFile.directory(owner), transaction.now()));
  }

  void emit(TreeChange change) {
    for (TreeListener listener : listeners) {
      listener.changed(this, change);
    }
  }

  public Transaction transaction() {
    return transaction;
  }

  /** Like {@link #path}, but quick at any depth. */
  public Optional<VaultPath> folderPath(Ino directory) {
    return folders.pathOf(this, directory);
  }

  Optional<VaultPath> pathOf(Link link) {
    return folderPath(link.directory()).map(folder -> folder.resolve(link.name()));
  }

  public Instant now() {
    return transaction.now();
  }

  /** Stores an inode under a number that has never been used. */
  public Ino add(Inode inode) {
    Ino ino = newIno();
    emit(new TreeChange.InodeRecord(ino, true));
    revive(ino, inode);
    return ino;
  }

  /** Takes a number that has never been used. */
  public Ino newIno() {
    return new Ino(Tree.LAST_INO.add(transaction, 1));
  }

  /** Call before a program's first change to a file's content. */
  public void beginWriting(Ino file) {
    emit(new TreeChange.Opening(file));
  }

  /** Gives a file other content for a command. What it had stays as a version. */
  public void replaceContent(Ino file, Content content) {
    emit(new TreeChange.Overwriting(file));
    put(file, inode(file).written(content, now()));
    emit(new TreeChange.Written(file));
  }

  /** Ends the changes to a file, so that it becomes a version with its content and mode. */
  public void save(Ino file) {
    emit(new TreeChange.Saved(file));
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
      emit(new TreeChange.Retagged(ino, inode));
    }
    putRow(TreeTables.INODES, TreeTables.inodeKey(branch(), ino), inode);
    emit(new TreeChange.InodeRecord(ino, false));
  }

  public void delete(Ino ino) {
    TagIndex.update(this, ino, outgoing(ino), Xattrs.NONE);
    count(-1);
    deleteRow(TreeTables.INODES, TreeTables.inodeKey(branch(), ino));
    emit(new TreeChange.InodeRecord(ino, false));
  }

  private void count(int change) {
    if (branch().isMain()) {
      Tree.INODE_COUNT.add(transaction, change);
    }
  }

  public void addEntry(Link link, Ino ino) {
    putRow(TreeTables.ENTRIES, TreeTables.entryKey(branch(), link), ino.value());
    putRow(TreeTables.PARENTS, TreeTables.parentKey(branch(), ino, link), true);
    emit(new TreeChange.EntryRecord(link));
  }

  public void removeEntry(Link link, Ino ino) {
    folders.forget(ino);
    deleteRow(TreeTables.ENTRIES, TreeTables.entryKey(branch(), link));
    deleteRow(TreeTables.PARENTS, TreeTables.parentKey(branch(), ino, link));
    emit(new TreeChange.EntryRecord(link));
  }

  /** For the tables with history, which a branch inherits. */
  <V> void putRow(Table<V> table, Key key, V value) {
    branch().put(transaction, table, key, value);
  }

  void deleteRow(Table<?> table, Key key) {
    branch().delete(transaction, table, key);
  }

  /** Takes a file off the list of {@link #fragmented} ones. */
  public void defragmented(Ino ino) {
    transaction.delete(TreeTables.FRAGMENTED, branch().keyOf(ino));
  }
}
