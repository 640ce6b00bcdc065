package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.tree.FolderValues;
import io.vaultfs.tree.Tree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The paths of the folders that something has been deleted from. One scan of the former entries
 * finds them, so the cost follows what was deleted and not the size or the depth of the tree.
 */
public final class DeletedFolders {
  /** Holds every folder above one that it holds. */
  private final Map<VaultPath, Folder> folders = new HashMap<>();

  private record Folder(VaultPath path, NavigableMap<Name, Folder> subfolders) {}

  DeletedFolders(Tree tree) {
    Scan scan = new Scan(tree);
    scan.withDeletions.forEach(id -> scan.pathOf(id).ifPresent(this::add));
  }

  private void add(VaultPath path) {
    VaultPath above = path;
    while (!above.isRoot() && !folders.containsKey(above)) {
      above = above.parent();
    }
    Folder folder = folders.computeIfAbsent(above, root -> new Folder(root, new TreeMap<>()));
    for (VaultPath step : path.stepsFrom(above)) {
      Folder below = new Folder(step, new TreeMap<>());
      folder.subfolders.put(step.name(), below);
      folders.put(step, below);
      folder = below;
    }
  }

  /** The folders in a folder that have something deleted at or below them. */
  public Set<Name> subfolders(VaultPath path) {
    Folder folder = folders.get(path);
    return folder == null ? Set.of() : Collections.unmodifiableSet(folder.subfolders.keySet());
  }

  /**
   * The folders at or below a path that have something deleted at or below them, in order. {@link
   * PathHistory#to} gets from each to the next in few steps.
   */
  public List<VaultPath> under(VaultPath top) {
    List<VaultPath> found = new ArrayList<>();
    Deque<Folder> left = new ArrayDeque<>();
    Optional.ofNullable(folders.get(top)).ifPresent(left::push);
    while (!left.isEmpty()) {
      Folder folder = left.pop();
      found.add(folder.path);
      folder.subfolders.descendingMap().values().forEach(left::push);
    }
    return found;
  }

  /** What the former entries say of folders, by their ids. */
  private static final class Scan {
    private final Tree tree;
    private final Set<Long> withDeletions = new HashSet<>();
    private final Map<Long, Row<FormerEntry>> latest = new HashMap<>();

    /** The keys of folders' damaged former entries, which still tell where those were. */
    private final Map<Long, Key> damaged = new HashMap<>();

    private final Map<Long, Optional<VaultPath>> paths = new HashMap<>();
    private final FolderValues<VaultPath> livePaths;

    Scan(Tree whole) {
      this.tree = whole.salvaging();
      this.livePaths = FolderValues.paths(tree);
      Tree rest = whole.salvaging((table, key) -> noteDamaged(key));
      for (Row<FormerEntry> row : rest.rows().all(FormerEntry.TABLE, tree.branch().key())) {
        FormerEntry former = row.value();
        if (FormerEntryKey.of(row.key()).isEmpty()) {
          continue;
        }
        if (former.kind() == FormerEntry.Kind.DELETED) {
          withDeletions.add(FormerEntry.folderOf(row.key()));
        }
        if (former.inode().isDirectory()) {
          latest.merge(
              former.folderId(), row, (a, b) -> a.value().time().isAfter(b.value().time()) ? a : b);
        }
      }
    }

    private void noteDamaged(Key key) {
      FormerEntryKey.of(key)
          .ifPresent(
              parts -> {
                withDeletions.add(parts.folderId());
                if (parts.isOfFolder()) {
                  damaged.put(parts.slot(), key);
                }
              });
    }

    Optional<VaultPath> pathOf(long folderId) {
      Deque<Map.Entry<Long, Name>> below = new ArrayDeque<>();
      long at = folderId;
      Optional<VaultPath> path = paths.get(at);
      while (path == null) {
        // Stands in meanwhile, so that folders deleted from within each other cannot loop.
        paths.put(at, Optional.empty());
        Row<FormerEntry> row = latest.get(at);
        Key deletion = row == null ? damaged.get(at) : row.value().isDeletion() ? row.key() : null;
        if (deletion == null) {
          paths.put(at, livePaths.of(row == null ? new Ino(at) : row.value().ino()));
        } else {
          below.push(Map.entry(at, FormerEntry.nameOf(deletion)));
          at = FormerEntry.folderOf(deletion);
        }
        path = paths.get(at);
      }
      for (Map.Entry<Long, Name> folder : below) {
        path = path.map(above -> above.resolve(folder.getValue()));
        paths.put(folder.getKey(), path);
      }
      return path;
    }
  }
}
