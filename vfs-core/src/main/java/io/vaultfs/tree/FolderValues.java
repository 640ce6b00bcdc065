package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * Gives each folder a value that follows from the value of the folder above it. It reads each
 * folder once, however deep the tree is, so it is for a tree that does not change meanwhile.
 */
public final class FolderValues<T> {
  private final Tree tree;
  private final BiFunction<T, Child, T> below;
  private final Map<Ino, Optional<T>> values = new HashMap<>();

  public FolderValues(Tree tree, T ofRoot, BiFunction<T, Child, T> below) {
    this.tree = tree;
    this.below = below;
    values.put(Ino.ROOT, Optional.of(ofRoot));
  }

  public static FolderValues<VaultPath> paths(Tree tree) {
    return new FolderValues<>(tree, VaultPath.ROOT, (path, folder) -> path.resolve(folder.name()));
  }

  /** Empty if no path leads to the folder. */
  public Optional<T> of(Ino folder) {
    Deque<Child> unknown = new ArrayDeque<>();
    Ino at = folder;
    Optional<T> value = values.get(at);
    while (value == null) {
      // Stands in meanwhile, so that a folder which is its own parent cannot make it loop.
      values.put(at, Optional.empty());
      Link link = tree.firstLink(at);
      if (link != null) {
        unknown.push(new Child(link.name(), at));
        at = link.directory();
      }
      value = values.get(at);
    }
    for (Child child : unknown) {
      value = value.map(above -> below.apply(above, child));
      values.put(child.ino(), value);
    }
    return value;
  }
}
