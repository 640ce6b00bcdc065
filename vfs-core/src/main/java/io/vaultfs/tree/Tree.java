package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads one branch of the tree, from whatever state its rows show. */
public class Tree {
  public static final Counter LAST_INO = new Counter("ino");

  /** Of the main branch. */
  public static final Counter INODE_COUNT = new Counter("inodes");

  private static final Logger LOG = LoggerFactory.getLogger(Tree.class);

  private final Rows rows;
  private final Branch branch;

  public Tree(Rows rows, Branch branch) {
    this.rows = branch.over(rows);
    this.branch = branch;
  }

  private Tree(Tree whole, BiConsumer<Table<?>, Key> onDamage) {
    this.rows = whole.rows.salvaging(onDamage);
    this.branch = whole.branch;
  }

  /** The same tree without its damaged records. See {@link Rows#salvaging}. */
  public final Tree salvaging(BiConsumer<Table<?>, Key> onDamage) {
    return new Tree(this, onDamage);
  }

  /** The same, with each record that is left out named in the log. */
  public final Tree salvaging() {
    return salvaging(
        (table, key) ->
            LOG.warn("The record {} in {} is damaged; run 'vaultfs fsck'", key, table.name()));
  }

  public final Rows rows() {
    return rows;
  }

  public final Branch branch() {
    return branch;
  }

  public final @Nullable Inode find(Ino ino) {
    return rows.get(TreeTables.INODES, TreeTables.inodeKey(branch, ino));
  }

  public final Inode inode(Ino ino) {
    Inode inode = find(ino);
    if (inode == null) {
      throw new VfsException(Reason.STALE, ino + " no longer exists");
    }
    return inode;
  }

  public final Inode directory(Ino ino) {
    Inode inode = inode(ino);
    if (!inode.isDirectory()) {
      throw new VfsException(Reason.NOT_A_DIRECTORY, ino + " is not a folder");
    }
    return inode;
  }

  public final Inode file(Ino ino) {
    Inode inode = inode(ino);
    if (!inode.isFile()) {
      throw new VfsException(
          inode.isDirectory() ? Reason.IS_A_DIRECTORY : Reason.INVALID,
          ino + " is not a regular file");
    }
    return inode;
  }

  public final @Nullable Ino lookup(Link link) {
    Long ino = rows.get(TreeTables.ENTRIES, TreeTables.entryKey(branch, link));
    return ino == null ? null : new Ino(ino);
  }

  public final @Nullable Ino lookup(VaultPath path) {
    Ino ino = Ino.ROOT;
    for (Name name : path.names()) {
      ino = lookup(new Link(ino, name));
      if (ino == null) {
        break;
      }
    }
    return ino;
  }

  /** The first entries whose position is above {@code after}. */
  public final List<Child> children(Ino directory, long after, int limit) {
    Key prefix = TreeTables.inodeKey(branch, directory);
    List<Child> children = new ArrayList<>();
    for (Row<Long> row :
        rows.scan(TreeTables.ENTRIES, prefix.fixed(after + 1), prefix.prefixEnd(), limit)) {
      children.add(childOf(row));
    }
    return children;
  }

  public final void forEachChild(Ino directory, Consumer<Child> action) {
    children(directory).forEach(action);
  }

  /** All entries, fetched a page at a time. */
  public final Iterable<Child> children(Ino directory) {
    return rows.all(TreeTables.ENTRIES, branch.keyOf(directory), Tree::childOf);
  }

  private static Child childOf(Row<Long> row) {
    return new Child(TreeTables.linkOfEntry(row.key()).name(), new Ino(row.value()));
  }

  /** The names of an inode. */
  public final List<Link> links(Ino ino) {
    List<Link> links = new ArrayList<>(1);
    for (Row<Boolean> row : rows.all(TreeTables.PARENTS, TreeTables.inodeKey(branch, ino))) {
      links.add(TreeTables.linkOfParent(row.key()));
    }
    return links;
  }

  /** One name of an inode. The root and orphans have none. */
  public final @Nullable Link firstLink(Ino ino) {
    Key prefix = TreeTables.inodeKey(branch, ino);
    List<Row<Boolean>> first = rows.scan(TreeTables.PARENTS, prefix, prefix.prefixEnd(), 1);
    return first.isEmpty() ? null : TreeTables.linkOfParent(first.get(0).key());
  }

  /** One path of an inode, if it has any. It costs the depth; {@link FolderValues} is for many. */
  public final Optional<VaultPath> path(Ino ino) {
    return FolderValues.paths(this).of(ino);
  }

  /** See {@link Rows#expect}. */
  public final void expectInodes(Supplier<List<Ino>> inodes) {
    rows.expect(TreeTables.INODES, () -> inodes.get().stream().map(branch::keyOf).toList());
  }

  public final Iterable<InodeRow> inodes() {
    return InodeRow.withPrefix(rows, branch.key());
  }

  /** Whether the inode has lost its last name while it was in use. */
  public final boolean isOrphan(Ino ino) {
    return rows.get(TreeTables.ORPHANS, branch.keyOf(ino)) != null;
  }

  /** The files that were written out of order, and may have small extents. */
  public final Iterable<Ino> fragmented() {
    return rows.all(TreeTables.FRAGMENTED, branch.key(), row -> TreeTables.inoOf(row.key()));
  }

  /** What this branch itself once had. */
  public final PastTree past() {
    return new PastTree(rows, branch);
  }
}
