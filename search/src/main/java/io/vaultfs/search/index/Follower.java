package io.vaultfs.search.index;

import io.vaultfs.fs.Ino;
import io.vaultfs.history.Timeline;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.store.Commit;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeTables;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Brings the commits of one branch into that branch's view of the catalog. */
final class Follower {
  private static final int INODES_PER_STEP = 1000;

  /** A file that stays open for writing, such as a log, is indexed this often. */
  private static final Duration WRITER_PATIENCE = Duration.ofSeconds(30);

  private final LiveTree live;
  private final Timeline timeline;
  private final Settings settings;

  /** Files that are being written, and since when. */
  private final Map<Ino, Long> postponed = new ConcurrentHashMap<>();

  Follower(LiveTree live, Timeline timeline, Settings settings) {
    this.live = live;
    this.timeline = timeline;
    this.settings = settings;
  }

  /** Queues the inodes of the commits that are new. */
  void follow(Catalog catalog, Runnable onInode) {
    Commit from = catalog.followed();
    Commit to = live.store().durable();
    if (!from.equals(to)) {
      catalog.atomically(
          () -> {
            Consumer<Ino> queue = ino -> onInode.run();
            forEachChanged(from, to, queue.andThen(catalog::changed));
            catalog.followed(to);
          });
    }
  }

  private void forEachChanged(Commit from, Commit to, Consumer<Ino> action) {
    if (from.number() > 0) {
      // Read to the end of time: pruning may be moving what a commit changed into a later one.
      timeline.changedBetween(live.branch(), from, new Commit(Long.MAX_VALUE - 1)).forEach(action);
    } else if (to.number() > 0) {
      live.committed()
          .salvaging()
          .rows()
          .all(TreeTables.INODES, live.branch().key())
          .forEach(row -> action.accept(TreeTables.inoOf(row.key())));
    }
  }

  /** How many inodes {@link #follow} would queue. Any thread may ask. */
  long unfollowed(Catalog catalog) {
    long[] count = {0};
    forEachChanged(
        catalog.followed(),
        live.store().durable(),
        ino -> count[0] += ino.equals(Ino.ROOT) ? 0 : 1);
    return count[0];
  }

  boolean hasPostponed() {
    return !postponed.isEmpty();
  }

  /** Looks at some queued inodes, and returns whether there were any. */
  boolean examine(Catalog catalog, boolean urgent) {
    List<Ino> queued = catalog.changed(INODES_PER_STEP + postponed.size());
    postponed.keySet().retainAll(new HashSet<>(queued));
    List<Ino> due = queued.stream().filter(ino -> !postpone(ino, urgent)).toList();
    if (!due.isEmpty()) {
      Tree tree = live.committed().salvaging();
      Locator locator = Locator.everywhere(tree);
      IgnoredPaths ignored = new IgnoredPaths(settings.get(Setting.SEARCH_IGNORE));
      Commit round = catalog.followed();
      catalog.atomically(
          () -> due.forEach(ino -> examine(catalog, tree, locator, ignored, ino, round)));
    }
    return !due.isEmpty();
  }

  private boolean postpone(Ino ino, boolean urgent) {
    boolean waits =
        !urgent
            && live.open().hasWriter(ino)
            && System.nanoTime() - postponed.computeIfAbsent(ino, key -> System.nanoTime())
                < WRITER_PATIENCE.toNanos();
    if (!waits) {
      postponed.remove(ino);
    }
    return waits;
  }

  private void examine(
      Catalog catalog, Tree tree, Locator locator, IgnoredPaths ignored, Ino ino, Commit round) {
    Inode inode = tree.find(ino);
    List<Item> items =
        inode == null
            ? List.of()
            : locator.paths(ino, inode).stream()
                .filter(path -> !path.isRoot() && !ignored.covers(path, inode.isDirectory()))
                .map(path -> Item.of(path.name(), inode))
                .toList();
    boolean known = catalog.examined(ino, items, round);
    // A folder that moves into or out of an ignored one takes along what is in it.
    if (inode != null && inode.isDirectory() && known == items.isEmpty()) {
      tree.forEachChild(ino, child -> catalog.changed(child.ino()));
    }
  }
}
