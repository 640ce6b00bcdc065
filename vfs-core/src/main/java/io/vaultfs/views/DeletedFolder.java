package io.vaultfs.views;

import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.PathHistory;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.tree.Inode;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A folder below {@code .vault/deleted}: what was deleted from it, and the folders that lead to
 * more.
 */
record DeletedFolder(VaultPath path) implements Node {
  @Override
  public Inode inode(ViewContext context) {
    return context.mergedFolder(context.at(path)).orElseThrow(Node::gone);
  }

  @Override
  public Optional<Node> child(ViewContext context, Name name) {
    return nodeAt(context, context.at(path), name);
  }

  @Override
  public Map<Name, Node> children(ViewContext context) {
    PathHistory place = context.at(path);
    Set<Name> names = place.vacatedNames(former -> isShown(place, former));
    names.addAll(context.history.deletedFolders().subfolders(path));
    Map<Name, Node> children = new HashMap<>();
    names.forEach(name -> nodeAt(context, place, name).ifPresent(node -> children.put(name, node)));
    return children;
  }

  /** A deleted folder is shown whole, with its .git, so that a copy of it works. */
  private static boolean isShown(PathHistory folder, FormerEntry former) {
    return folder.live().isEmpty()
        ? former.isDeletion()
        : former.kind() == FormerEntry.Kind.DELETED;
  }

  private Optional<Node> nodeAt(ViewContext context, PathHistory folder, Name name) {
    PathHistory place = folder.child(name);
    for (Row<FormerEntry> row : place.formerEntries()) {
      if (isShown(folder, row.value())) {
        return Optional.of(
            row.value().inode().isDirectory()
                ? new DeletedFolder(place.path())
                : new Remains(row.key(), row.value().time()));
      }
    }
    if (place.hasFolder() && context.history.deletedFolders().subfolders(path).contains(name)) {
      return Optional.of(new DeletedFolder(place.path()));
    }
    return place.isDamaged() ? Optional.of(new Damaged(place.path())) : Optional.empty();
  }

  @Override
  public Node parent() {
    return path.isRoot() ? new TopFolder() : new DeletedFolder(path.parent());
  }

  /** The time tells this deletion from a later one under the same name. */
  private record Remains(Key key, Instant time) implements Node {
    @Override
    public Inode inode(ViewContext context) {
      FormerEntry former = FormerEntry.find(context.store.present(), key);
      if (former == null || !former.time().equals(time)) {
        throw Node.gone();
      }
      return former.inode().withLinks(1);
    }
  }
}
