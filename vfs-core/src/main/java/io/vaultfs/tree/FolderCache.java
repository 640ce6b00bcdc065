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
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** The paths of the folders of one branch that transactions have lately needed. */
final class FolderCache {
  private static final int MAX_FOLDERS = 20_000;

  private static final int MAX_MOVED = 4096;

  /** Holds every folder above one that it holds, so each costs one step however deep it is. */
  private final Map<Ino, Folder> known = new HashMap<>();

  private record Folder(VaultPath path, @Nullable Folder above, Set<Ino> subfolders) {}

  /** Inodes that may have moved unseen. Any thread adds to it. */
  private final Queue<Ino> moved = new LinkedBlockingQueue<>(MAX_MOVED);

  private volatile boolean outdated = true;

  /** Of the folders seen, so that the way to the deepest never counts as too many. */
  private int greatestDepth;

  /** Says, from any thread, that any folder may have moved. */
  void forgetAll() {
    outdated = true;
  }

  /** Says, from any thread, that an inode may have moved. */
  void forgetSoon(Ino ino) {
    if (!moved.offer(ino)) {
      forgetAll();
    }
  }

  /** Says, within a transaction, that an inode is losing a name. That forgets what is below too. */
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

  /** Empty if the way up does not end at the root: the folder is deleted, or a record is wrong. */
  Optional<VaultPath> pathOf(TreeEditor tree, Ino directory) {
    if (outdated || known.size() > MAX_FOLDERS + 2L * greatestDepth) {
      outdated = false;
      known.clear();
      known.put(Ino.ROOT, new Folder(VaultPath.ROOT, null, new HashSet<>()));
    }
    for (Ino ino = moved.poll(); ino != null; ino = moved.poll()) {
      forget(ino);
    }
    Folder found = known.get(directory);
    return found != null ? Optional.of(found.path) : learn(tree, directory);
  }

  private Optional<VaultPath> learn(TreeEditor tree, Ino directory) {
    Deque<Child> below = new ArrayDeque<>();
    Set<Ino> seen = new HashSet<>();
    Folder found = null;
    for (Ino at = directory; found == null; found = known.get(at)) {
      Link link = tree.firstLink(at);
      if (link == null || !seen.add(at)) {
        return Optional.empty();
      }
      below.push(new Child(link.name(), at));
      at = link.directory();
    }
    Ino top = below.getFirst().ino();
    tree.transaction().unlessApplied(() -> forgetSoon(top));
    for (Child child : below) {
      found.subfolders.add(child.ino());
      found = new Folder(found.path.resolve(child.name()), found, new HashSet<>());
      known.put(child.ino(), found);
    }
    greatestDepth = Math.max(greatestDepth, found.path.depth());
    return Optional.of(found.path);
  }
}
