package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the paths of folders and remembers them, so that each folder costs one step however deep it
 * is. Use it for one state of one tree, or say what has moved. For one thread.
 */
public final class FolderPaths {
  /** Holds every folder above one that it holds. */
  private final Map<Ino, Folder> known = new HashMap<>();

  private record Folder(VaultPath path, @Nullable Folder above, Set<Ino> subfolders) {}

  public FolderPaths() {
    clear();
  }

  /** Empty if the way up does not end at the root: the folder is deleted, or a record is wrong. */
  public Optional<VaultPath> of(Tree tree, Ino folder) {
    return of(tree, folder, top -> {});
  }

  /** {@code onLearnt} is told of the highest folder that was not known, if there is one. */
  Optional<VaultPath> of(Tree tree, Ino folder, Consumer<Ino> onLearnt) {
    Folder found = known.get(folder);
    if (found != null) {
      return Optional.of(found.path);
    }
    Deque<Child> below = new ArrayDeque<>();
    Set<Ino> seen = new HashSet<>();
    Ino at = folder;
    while (found == null) {
      Link link = tree.firstLink(at);
      if (link == null || !seen.add(at)) {
        return Optional.empty();
      }
      below.push(new Child(link.name(), at));
      at = link.directory();
      found = known.get(at);
    }
    onLearnt.accept(below.getFirst().ino());
    for (Child child : below) {
      found.subfolders.add(child.ino());
      found = new Folder(found.path.resolve(child.name()), found, new HashSet<>());
      known.put(child.ino(), found);
    }
    return Optional.of(found.path);
  }

  /** Forgets a folder and those below it. */
  void forget(Ino ino) {
    Folder top = known.get(ino);
    if (top == null || top.above == null) {
      return;
    }
    top.above.subfolders.remove(ino);
    Deque<Ino> left = new ArrayDeque<>(Set.of(ino));
    while (!left.isEmpty()) {
      Optional.ofNullable(known.remove(left.pop())).ifPresent(gone -> left.addAll(gone.subfolders));
    }
  }

  int size() {
    return known.size();
  }

  void clear() {
    known.clear();
    known.put(Ino.ROOT, new Folder(VaultPath.ROOT, null, new HashSet<>()));
  }
}
