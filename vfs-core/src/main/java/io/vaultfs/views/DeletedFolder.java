package io.vaultfs.views;

import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Place;
import io.vaultfs.history.Vacancy;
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
  public Inode inode(Scene scene) {
    return scene.mergedFolder(scene.history().shownPlace(path)).orElseThrow(Node::gone);
  }

  @Override
  public Optional<Node> child(Scene scene, Name name) {
    return nodeAt(scene, scene.history().shownPlace(path), name);
  }

  @Override
  public Map<Name, Node> children(Scene scene) {
    Place place = scene.history().shownPlace(path);
    Set<Name> names = place.vacatedNames(vacancy -> isShown(place, vacancy));
    names.addAll(scene.history().deletedFolders().subfolders(path));
    Map<Name, Node> children = new HashMap<>();
    names.forEach(name -> nodeAt(scene, place, name).ifPresent(node -> children.put(name, node)));
    return children;
  }

  /** A deleted folder is shown whole, with its .git, so that a copy of it works. */
  private static boolean isShown(Place folder, Vacancy vacancy) {
    return folder.live().isEmpty() ? vacancy.isDeletion() : vacancy.kind() == Vacancy.Kind.DELETED;
  }

  private Optional<Node> nodeAt(Scene scene, Place folder, Name name) {
    Place place = folder.child(name);
    for (Row<Vacancy> row : place.vacancies()) {
      if (isShown(folder, row.value())) {
        return Optional.of(
            row.value().inode().isDirectory()
                ? new DeletedFolder(place.path())
                : new Remains(row.key(), row.value().time()));
      }
    }
    if (place.hasFolder() && scene.history().deletedFolders().subfolders(path).contains(name)) {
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
    public Inode inode(Scene scene) {
      Vacancy vacancy = scene.live().store().present().get(Vacancy.TABLE, key);
      if (vacancy == null || !vacancy.time().equals(time)) {
        throw Node.gone();
      }
      return vacancy.inode().withLinks(1);
    }
  }
}
