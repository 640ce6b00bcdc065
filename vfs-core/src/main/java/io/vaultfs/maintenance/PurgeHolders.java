package io.vaultfs.maintenance;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Chains;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.Version;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.support.LongSet;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.InodeRow;
import io.vaultfs.tree.Tree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The live and the deleted files outside a purged path, and the history that they have. */
final class PurgeHolders {
  private final Tree tree;
  private final Set<Ino> purgedLive;
  private final Set<Key> purgedFormerEntries;
  private final LongSet deleted = new LongSet();
  private final Map<Long, Row<FormerEntry>> deletedFolders = new HashMap<>();

  /** With the id that each chain ends at, though that version has been pruned. */
  private final LongSet versions = new LongSet();

  private final LongSet authors = new LongSet();

  /** The versions from which a chain leads to one of the purged path. */
  private final LongSet leadingThere = new LongSet();

  /** {@code purgedLive} has the inodes whose live names are all at or below the path. */
  PurgeHolders(Tree tree, Set<Key> purgedFormerEntries, Set<Ino> purgedLive) {
    this.tree = tree;
    this.purgedLive = purgedLive;
    this.purgedFormerEntries = purgedFormerEntries;
    for (Row<FormerEntry> row : FormerEntry.of(tree)) {
      FormerEntry former = row.value();
      if (isHolder(row)) {
        deleted.add(former.ino().value());
      }
      if (former.inode().isDirectory()) {
        deletedFolders.merge(
            former.folderId(), row, (a, b) -> a.value().time().isAfter(b.value().time()) ? a : b);
      }
    }
  }

  /** Whether the inode has a name elsewhere, or is among the deleted files there. */
  boolean has(Ino ino) {
    return !purgedLive.contains(ino)
        && (deleted.contains(ino.value()) || tree.firstLink(ino) != null);
  }

  /** Whether another file's history has the version. Ask after {@link #scan}. */
  boolean hasVersion(long id) {
    return versions.contains(id);
  }

  /** Whether the inode once was a file that is elsewhere now. Ask after {@link #scan}. */
  boolean hasAuthor(Ino ino) {
    return authors.contains(ino.value());
  }

  /** Reads all histories. Returns the paths of those that have one of the inodes or versions. */
  Set<VaultPath> scan(Set<Ino> inodes, Set<Long> ids) {
    Set<VaultPath> paths = new TreeSet<>();
    for (InodeRow row : tree.inodes()) {
      Ino ino = row.ino();
      if (row.inode().links() > 0
          && !purgedLive.contains(ino)
          && (hold(row.inode(), inodes, ids) || inodes.contains(ino))) {
        tree.links(ino).forEach(link -> PurgeEntries.path(tree, link).ifPresent(paths::add));
      }
    }
    for (Row<FormerEntry> row : FormerEntry.of(tree)) {
      FormerEntry former = row.value();
      if (isHolder(row) && (hold(former.inode(), inodes, ids) || inodes.contains(former.ino()))) {
        pathOf(row.key()).ifPresent(paths::add);
      }
    }
    return paths;
  }

  /** A deleted hard link of a live file that is purged is the same file, and goes with it. */
  private boolean isHolder(Row<FormerEntry> row) {
    return row.value().isDeletion()
        && !purgedFormerEntries.contains(row.key())
        && !purgedLive.contains(row.value().ino());
  }

  /** Chains share their old ends, so each version is read once and remembers the answer. */
  private boolean hold(Inode inode, Set<Ino> inodes, Set<Long> ids) {
    List<Long> walked = new ArrayList<>();
    int leading = 0;
    long id = inode.isFile() ? inode.historyRef().id() : 0;
    while (id != 0 && versions.add(id)) {
      Version version = Chains.find(tree.rows(), id);
      walked.add(id);
      if (ids.contains(id) || (version != null && inodes.contains(version.author()))) {
        leading = walked.size();
      }
      if (version != null) {
        authors.add(version.author().value());
      }
      id = version == null ? 0 : version.previous();
    }
    boolean joins = leadingThere.contains(id);
    walked.subList(0, joins ? walked.size() : leading).forEach(leadingThere::add);
    return joins || leading > 0;
  }

  private Optional<VaultPath> pathOf(Key former) {
    Deque<Name> names = new ArrayDeque<>();
    Set<Key> seen = new HashSet<>();
    for (Key key = former; seen.add(key); ) {
      names.push(FormerEntry.nameOf(key));
      long folderId = FormerEntry.folderOf(key);
      Row<FormerEntry> folder = deletedFolders.get(folderId);
      if (folder == null || !folder.value().isDeletion()) {
        return tree.path(folder == null ? new Ino(folderId) : folder.value().ino())
            .map(
                top -> new VaultPath(Stream.concat(top.names().stream(), names.stream()).toList()));
      }
      key = folder.key();
    }
    return Optional.empty();
  }
}
