package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Row;
import io.vaultfs.tree.Tree;
import java.util.Collections;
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
 * them, so the cost follows what was deleted and not the size of the tree.
 */
public final class DeletedFolders {
  private final Tree tree;
  private final Map<Long, Row<Vacancy>> folderVacancies = new HashMap<>();
  private final Map<Long, Optional<VaultPath>> pathsById = new HashMap<>();

  /** Holds every folder above one that it holds. */
  private final NavigableMap<VaultPath, Set<Name>> subfolders = new TreeMap<>();

  DeletedFolders(Tree tree) {
    this.tree = tree;
    Set<Long> withDeletions = new HashSet<>();
    for (Row<Vacancy> row : tree.rows().all(Vacancy.TABLE, tree.branch().key())) {
      Vacancy vacancy = row.value();
      if (vacancy.kind() == Vacancy.Kind.DELETED) {
        withDeletions.add(Vacancy.folderOf(row.key()));
      }
      if (vacancy.inode().isDirectory()) {
        folderVacancies.merge(
            vacancy.folderId(), row, (a, b) -> a.value().time().isAfter(b.value().time()) ? a : b);
      }
    }
    withDeletions.forEach(id -> pathOf(id).ifPresent(this::add));
    folderVacancies.clear();
    pathsById.clear();
  }

  private Optional<VaultPath> pathOf(long folderId) {
    Optional<VaultPath> path = pathsById.get(folderId);
    if (path == null) {
      // Stands in meanwhile, so that folders deleted from within each other cannot loop.
      pathsById.put(folderId, Optional.empty());
      Row<Vacancy> row = folderVacancies.get(folderId);
      path =
          row != null && row.value().isDeletion()
              ? pathOf(Vacancy.folderOf(row.key())).map(up -> up.resolve(Vacancy.nameOf(row.key())))
              : tree.path(row == null ? new Ino(folderId) : row.value().ino());
      pathsById.put(folderId, path);
    }
    return path;
  }

  private void add(VaultPath folder) {
    subfolders.computeIfAbsent(folder, path -> new HashSet<>());
    for (VaultPath at = folder; !at.isRoot(); at = at.parent()) {
      subfolders.computeIfAbsent(at.parent(), path -> new HashSet<>()).add(at.name());
    }
  }

  /** The folders in a folder that have something deleted at or below them. */
  public Set<Name> subfolders(VaultPath folder) {
    return Collections.unmodifiableSet(subfolders.getOrDefault(folder, Set.of()));
  }

  /** The folders at or below a path that have something deleted at or below them, in order. */
  public List<VaultPath> under(VaultPath top) {
    return subfolders.tailMap(top).keySet().stream().takeWhile(p -> p.startsWith(top)).toList();
  }
}
