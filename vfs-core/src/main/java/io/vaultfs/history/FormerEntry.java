package io.vaultfs.history;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Storable;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.support.Fields;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.InodeSerializer;
import io.vaultfs.tree.Tree;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What last had a name that was then given up.
 *
 * <p>It is filed under its folder's id: the directory's inode number, or the id of the deleted
 * directory that it continues. So a folder that is removed and made again finds its files' past.
 */
public record FormerEntry(Kind kind, Instant time, Ino ino, Inode inode) {
  /** Branch, folder id, name, slot. */
  public static final Table<FormerEntry> TABLE =
      Table.plain("vacancies", new FormerEntrySerializer()).keyedBy(FormerEntry::nameOf);

  static final long FILE_SLOT = 0;
  private static final long SPECIAL_SLOT = 1;

  /** How the name was given up. */
  public enum Kind {
    DELETED(1),

    /** Deleted within an ignored folder. It comes back with that folder, but is not listed. */
    UNLISTED(2),

    /** A file that lives on under another name, or a folder that {@code ino} now continues. */
    MOVED(3);

    private final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  /** Those of all branches. */
  public static Iterable<Row<FormerEntry>> all(Rows rows) {
    return rows.all(TABLE, Key.EMPTY);
  }

  /** Those of the tree's branch. */
  public static Iterable<Row<FormerEntry>> of(Tree tree) {
    return tree.rows().all(TABLE, tree.branch().key());
  }

  public static @Nullable FormerEntry find(Rows rows, Key key) {
    return rows.get(TABLE, key);
  }

  public static void delete(Transaction transaction, Key key) {
    transaction.delete(TABLE, key);
  }

  public boolean isDeletion() {
    return kind != Kind.MOVED;
  }

  static long folderId(Ino ino, Inode directory) {
    return directory.historyRef().id() != 0 ? directory.historyRef().id() : ino.value();
  }

  /** The id of the folder that this was. */
  public long folderId() {
    return folderId(ino, inode);
  }

  static Key prefix(Branch branch, long folderId) {
    return branch.key().number(folderId);
  }

  static Key prefix(Branch branch, long folderId, Name name) {
    return prefix(branch, folderId).text(name.bytes());
  }

  static Key prefix(Tree tree, Link link) {
    long folderId = folderId(link.directory(), tree.inode(link.directory()));
    return prefix(tree.branch(), folderId, link.name());
  }

  /** A name has one slot for files, one for other things, and one for each folder. */
  static Key key(Tree tree, Link link, Ino ino, Inode inode) {
    long slot = inode.isFile() ? FILE_SLOT : SPECIAL_SLOT;
    return prefix(tree, link).number(inode.isDirectory() ? folderId(ino, inode) : slot);
  }

  public static long folderOf(Key key) {
    Key.Parser parts = key.parse();
    parts.number();
    return parts.number();
  }

  public static Name nameOf(Key key) {
    Key.Parser parts = key.parse();
    parts.number();
    parts.number();
    return Name.of(parts.text());
  }

  private static final class FormerEntrySerializer implements Serializer<FormerEntry> {
    @Override
    public int id() {
      return 7;
    }

    @Override
    public Storable contentOf(FormerEntry former) {
      return former.inode.content();
    }

    @Override
    public long extraBytes(FormerEntry former) {
      return InodeSerializer.INSTANCE.extraBytes(former.inode)
          + former.inode.content().storingCost();
    }

    @Override
    public void write(Output out, FormerEntry former) {
      out.writeByte(former.kind.code);
      Fields.writeTime(out, former.time);
      Fields.writeNumber(out, former.ino.value());
      InodeSerializer.INSTANCE.write(out, former.inode);
    }

    @Override
    public FormerEntry read(Input in) {
      return new FormerEntry(
          Fields.readCoded(in, Kind.values(), kind -> kind.code),
          Fields.readTime(in),
          new Ino(Fields.readNumber(in)),
          InodeSerializer.INSTANCE.read(in));
    }
  }
}
