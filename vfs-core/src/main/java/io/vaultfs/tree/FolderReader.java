package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Row;
import io.vaultfs.store.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the entries of a folder in order to show them. A damaged one hides no other. */
public final class FolderReader {
  private static final Logger LOG = LoggerFactory.getLogger(FolderReader.class);

  private final Tree tree;
  private final Ino directory;

  public FolderReader(Tree tree, Ino directory) {
    this.tree = tree;
    this.directory = directory;
  }

  /** A name, and its inode unless the entry is damaged. */
  public record Entry(Name name, @Nullable Ino ino) {}

  /** The first entries whose position is above {@code after}. */
  public List<Entry> page(long after, int limit) {
    Set<Name> suspects = new HashSet<>();
    Tree rest = tree.salvaging((table, key) -> nameIn(table, key).ifPresent(suspects::add));
    Key prefix = TreeTables.inodeKey(tree.branch(), directory);
    List<Entry> entries = new ArrayList<>();
    Key from = prefix.fixed(after + 1);
    while (entries.size() < limit) {
      int wanted = limit - entries.size();
      List<Row<Long>> rows = rest.rows().scan(TreeTables.ENTRIES, from, prefix.prefixEnd(), wanted);
      for (Row<Long> row : rows) {
        nameIn(TreeTables.ENTRIES, row.key())
            .ifPresent(name -> entries.add(new Entry(name, new Ino(row.value()))));
      }
      if (rows.size() < wanted) {
        break;
      }
      from = rows.get(wanted - 1).key().next();
    }
    if (suspects.isEmpty()) {
      return entries;
    }
    entries.forEach(entry -> suspects.remove(entry.name));
    suspects.stream()
        .filter(name -> name.position() > after && isUnreadable(name))
        .forEach(name -> entries.add(new Entry(name, null)));
    return entries.stream()
        .sorted(Comparator.comparingLong(entry -> entry.name.position()))
        .limit(limit)
        .toList();
  }

  /**
   * Empty for a key that is itself damaged. A listing resumes at the position of its last name, so
   * a name that is out of place would make it skip others, or never end.
   */
  private Optional<Name> nameIn(Table<?> table, Key key) {
    boolean isPast = Table.holdsPastRecords(table.name());
    if (isPast
        ? !key.startsWith(TreeTables.ENTRIES.historyPrefix())
        : !table.equals(TreeTables.ENTRIES)) {
      return Optional.empty();
    }
    try {
      Key.Parser parts = (isPast ? PastRecord.originalKey(TreeTables.ENTRIES, key) : key).parse();
      parts.number();
      parts.number();
      long position = parts.fixed();
      Name name = Name.of(parts.text());
      if (name.position() == position) {
        return Optional.of(name);
      }
    } catch (VfsException notAName) {
      // Reported below, like a name that is out of place.
    }
    LOG.warn("{} has an entry with the damaged key {}; run 'vaultfs fsck'", folder(), key);
    return Optional.empty();
  }

  /** A damaged record may be of another time or branch than this tree shows. */
  private boolean isUnreadable(Name name) {
    try {
      tree.lookup(new Link(directory, name));
      return false;
    } catch (VfsException e) {
      report(name, e);
      return true;
    }
  }

  /** Logs the damage that a name leads to. Any other failure is thrown again. */
  void report(Name name, VfsException failure) {
    if (failure.reason() != Reason.IO_ERROR) {
      throw failure;
    }
    LOG.warn("{}", damage(name, failure.getMessage()).getMessage());
  }

  /** The error for a name whose records cannot be read. */
  VfsException damage(Name name, @Nullable String cause) {
    String folder = folder();
    return VfsException.damaged(
        (folder.equals("/") ? "" : folder)
            + "/"
            + name
            + " is damaged ("
            + cause
            + "); run 'vaultfs fsck'");
  }

  private String folder() {
    return tree.salvaging().path(directory).map(Object::toString).orElse(directory.toString());
  }

  /** The inode that an entry leads to, or null if another host has just deleted both. */
  @Nullable Inode inodeOf(Name name, Ino ino) {
    Inode inode = tree.find(ino);
    if (inode != null) {
      return inode;
    }
    // A scan is never answered from what a host has cached.
    Key key = TreeTables.entryKey(tree.branch(), new Link(directory, name));
    if (tree.rows().scan(TreeTables.ENTRIES, key, key.next(), 1).stream()
        .anyMatch(row -> row.value() == ino.value())) {
      throw VfsException.damaged(ino + " has no record");
    }
    return null;
  }
}
