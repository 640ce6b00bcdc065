package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import java.util.List;

/** The tables of the tree and their keys. No key holds a path. */
public final class TreeTables {
  /** Branch, inode. */
  public static final Table<Inode> INODES =
      Table.withHistory("inodes", 1, InodeSerializer.INSTANCE).keyedBy(TreeTables::inoOf);

  /** Branch, directory, position, name; the value is the inode. */
  public static final Table<Long> ENTRIES =
      Table.withHistory("dentries", 2, Serializer.NUMBER).keyedBy(TreeTables::linkOfEntry);

  /** Branch, inode, directory, name. */
  public static final Table<Boolean> PARENTS =
      Table.withHistory("parents", 3, Serializer.PRESENT).keyedBy(TreeTables::linkOfParent);

  /** Branch, table, the rest of its key. Rows that a branch has inherited and deleted. */
  public static final Table<Boolean> HIDDEN = Table.withHistory("hidden", 4, Serializer.PRESENT);

  public static final List<Table<?>> WITH_HISTORY =
      List.of(INODES, ENTRIES, PARENTS, HIDDEN, TagIndex.TABLE);

  /** Branch, inode. Inodes with no name that are still in use. */
  public static final Table<Boolean> ORPHANS =
      Table.plain("orphans", Serializer.PRESENT).keyedBy(TreeTables::inoOf);

  /** Branch, inode. Files that were written out of order and may have small extents. */
  public static final Table<Boolean> FRAGMENTED = Table.plain("fragmented", Serializer.PRESENT);

  private TreeTables() {}

  public static Key inodeKey(Branch branch, Ino ino) {
    return branch.key().number(ino.value());
  }

  public static Key entryKey(Branch branch, Link link) {
    return inodeKey(branch, link.directory())
        .fixed(link.name().position())
        .text(link.name().bytes());
  }

  public static Key parentKey(Branch branch, Ino ino, Link link) {
    return inodeKey(branch, ino).number(link.directory().value()).text(link.name().bytes());
  }

  /** The inode that follows the branch in any of these keys. */
  public static Ino inoOf(Key key) {
    return new Ino(afterBranch(key).number());
  }

  public static Link linkOfEntry(Key key) {
    Key.Parser parts = afterBranch(key);
    Ino directory = new Ino(parts.number());
    parts.fixed();
    return new Link(directory, Name.of(parts.text()));
  }

  public static Link linkOfParent(Key key) {
    Key.Parser parts = afterBranch(key);
    parts.number();
    return new Link(new Ino(parts.number()), Name.of(parts.text()));
  }

  private static Key.Parser afterBranch(Key key) {
    Key.Parser parts = key.parse();
    parts.number();
    return parts;
  }
}
