package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.tree.FolderPaths;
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
 * The paths of the folders that something has been deleted from. One scan of the vacancies finds
 * them, so the cost follows what was deleted and not the size or the depth of the tree.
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
   * Place#to} gets from each to the next in few steps.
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

  /** What the vacancies say of folders, by their ids. */
  private static final class Scan {
    private final Tree tree;
    private final Set<Long> withDeletions = new HashSet<>();
    private final Map<Long, Row<Vacancy>> latest = new HashMap<>();

    /** The keys of folders' damaged vacancies, which still tell where those were. */
    private final Map<Long, Key> damaged = new HashMap<>();

    private final Map<Long, Optional<VaultPath>> paths = new HashMap<>();
    private final FolderPaths livePaths = new FolderPaths();

    Scan(Tree whole) {
      this.tree = whole.salvaging();
      Tree rest = whole.salvaging((table, key) -> noteDamaged(key));
      for (Row<Vacancy> row : rest.rows().all(Vacancy.TABLE, tree.branch().key())) {
        Vacancy vacancy = row.value();
        if (VacancyKey.of(row.key()).isEmpty()) {
          continue;
        }
        if (vacancy.kind() == Vacancy.Kind.DELETED) {
          withDeletions.add(Vacancy.folderOf(row.key()));
        }
        if (vacancy.inode().isDirectory()) {
          latest.merge(
              vacancy.folderId(),
              row,
              (a, b) -> a.value().time().isAfter(b.value().time()) ? a : b);
        }
      }
    }

    private void noteDamaged(Key key) {
      VacancyKey.of(key)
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
        Row<Vacancy> row = latest.get(at);
        Key deletion = row == null ? damaged.get(at) : row.value().isDeletion() ? row.key() : null;
        if (deletion == null) {
          paths.put(at, livePaths.of(tree, row == null ? new Ino(at) : row.value().ino()));
        } else {
          below.push(Map.entry(at, Vacancy.nameOf(deletion)));
          at = Vacancy.folderOf(deletion);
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
