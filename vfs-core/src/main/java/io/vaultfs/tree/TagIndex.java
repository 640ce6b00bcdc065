package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Ino;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.Past;
import io.vaultfs.store.Row;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.StoredRows;
import io.vaultfs.store.Table;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Leads from a tag to the inodes that have it. It changes in the transaction that changes them. */
public final class TagIndex {
  /** Branch, tag, inode. */
  public static final Table<Boolean> TABLE =
      Table.withHistory("tagged", 5, Serializer.PRESENT).keyedBy(TagIndex::inoOf);

  private TagIndex() {}

  /** What the keys of a tag start with. Tags that differ only beyond the limit share it. */
  public static Key prefix(Branch branch, String tag) {
    byte[] bytes = ByteText.encode(tag);
    return branch.key().text(Arrays.copyOf(bytes, Math.min(bytes.length, TagList.MAX_TAG_BYTES)));
  }

  /** The keys that an inode with these attributes must have. */
  public static List<Key> keys(Branch branch, Ino ino, Xattrs xattrs) {
    return TagList.of(xattrs).tags().stream()
        .map(tag -> prefix(branch, tag).number(ino.value()))
        .toList();
  }

  /** Returns whether the tags differ. */
  static boolean update(TreeEditor tree, Ino ino, Xattrs before, Xattrs after) {
    if (before.equals(after) || TagList.of(before).tags().equals(TagList.of(after).tags())) {
      return false;
    }
    keys(tree.branch(), ino, before).forEach(key -> tree.deleteRow(TABLE, key));
    keys(tree.branch(), ino, after).forEach(key -> tree.putRow(TABLE, key, true));
    return true;
  }

  public static String tagOf(Key key) {
    Key.Parser parts = key.parse();
    parts.number();
    return ByteText.decode(parts.text());
  }

  public static Ino inoOf(Key key) {
    Key.Parser parts = key.parse();
    parts.number();
    parts.text();
    return new Ino(parts.number());
  }

  /** The inodes that have a tag, wherever they are. */
  public static Set<Ino> inodesWith(Tree tree, String tag) {
    Set<Ino> inodes = new HashSet<>();
    boolean exact = ByteText.encode(tag).length <= TagList.MAX_TAG_BYTES;
    for (Row<Boolean> row : tree.rows().all(TABLE, prefix(tree.branch(), tag))) {
      Ino ino = inoOf(row.key());
      Inode inode = exact ? null : tree.find(ino);
      if (exact || (inode != null && TagList.of(inode.xattrs()).has(tag))) {
        inodes.add(ino);
      }
    }
    return inodes;
  }

  public static boolean isInUse(Tree tree, String tag) {
    Key prefix = prefix(tree.branch(), tag);
    return !tree.rows().scan(TABLE, prefix, prefix.prefixEnd(), 1).isEmpty();
  }

  /** The tags that an inode which passes a test has. */
  public static NavigableSet<String> tagsOfAny(Tree tree, Predicate<Ino> test) {
    NavigableSet<String> tags = new TreeSet<>();
    Key from = tree.branch().key();
    while (true) {
      List<Row<Boolean>> next = tree.rows().scan(TABLE, from, tree.branch().key().prefixEnd(), 1);
      if (next.isEmpty()) {
        return tags;
      }
      Key key = next.get(0).key();
      from = key.next();
      if (test.test(inoOf(key))) {
        tags.add(tagOf(key));
        from = requireNonNull(prefix(tree.branch(), tagOf(key)).prefixEnd());
      }
    }
  }

  /** All keys of the index, for a check. */
  public static Iterable<Key> keys(Tree tree) {
    return tree.rows().all(TABLE, tree.branch().key(), Row::key);
  }

  public static boolean has(Tree tree, Key key) {
    return tree.rows().get(TABLE, key) != null;
  }

  /** Whether an inode has the tag that a key gives it. */
  public static boolean isCalledFor(Tree tree, Key key) {
    Inode inode = tree.find(inoOf(key));
    return inode != null && keys(tree.branch(), inoOf(key), inode.xattrs()).contains(key);
  }

  /** Puts or deletes a key, as its inode calls for. */
  public static void repair(TreeEditor tree, Key key) {
    if (isCalledFor(tree, key)) {
      tree.putRow(TABLE, key, true);
    } else {
      tree.deleteRow(TABLE, key);
    }
  }

  /** Makes the records of the main branch's index and its past, for a vault that has none. */
  public static void build(StorageReader backend, Consumer<StorageCommand.Cell> write) {
    Tree tree = new Tree(new StoredRows(backend), Branch.MAIN);
    for (InodeRow row : tree.inodes()) {
      for (Key key : keys(Branch.MAIN, row.ino(), row.inode().xattrs())) {
        long born =
            Table.born(requireNonNull(backend.get(TreeTables.INODES.name(), row.key().bytes())));
        write.accept(
            new StorageCommand.Cell(
                TABLE.name(), key.bytes(), TABLE.encode(true, new Commit(born))));
      }
    }
    for (Past<Inode> past : PastTree.allInodes(tree.rows())) {
      for (Key key : keys(Branch.MAIN, TreeTables.inoOf(past.key()), past.value().xattrs())) {
        write.accept(Past.of(TABLE, key, true, past.born(), past.died()).cell());
      }
    }
  }
}
