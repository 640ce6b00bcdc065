package io.vaultfs.tree;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Ino;
import io.vaultfs.store.Fields;
import io.vaultfs.store.Key;
import io.vaultfs.store.Table;
import java.util.Arrays;
import java.util.List;

/** Leads from a tag to the inodes that have it. It changes in the transaction that changes them. */
public final class TagIndex {
  /** Branch, tag, inode. */
  public static final Table<Boolean> TABLE = Table.withHistory("tagged", 5, Fields.PRESENT);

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
}
