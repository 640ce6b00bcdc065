package io.vaultfs.search.index;

import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.feed.FileRecord;
import io.vaultfs.feed.FileTree;
import io.vaultfs.fs.Ino;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.store.Commit;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Brings the commits of one branch into that branch's view of the catalog. */
final class CommitFollower {
  private static final int INODES_PER_STEP = 1000;

  /** A file that stays open for writing, such as a log, is indexed this often. */
  private static final Duration WRITER_PATIENCE = Duration.ofSeconds(30);

  private final ChangeFeed feed;
  private final Settings settings;

  /** Files that are being written, and since when. */
  private final Map<Ino, Long> postponed = new ConcurrentHashMap<>();

  CommitFollower(ChangeFeed feed, Settings settings) {
    this.feed = feed;
    this.settings = settings;
  }

  /** Queues the inodes of the commits that are new. */
  void follow(Catalog catalog, Runnable onInode) {
    Commit from = catalog.followed();
    Commit to = feed.durable();
    if (!from.equals(to)) {
      catalog.atomically(
          () -> {
            Consumer<Ino> queue = ino -> onInode.run();
            feed.forEachChangedAfter(from, queue.andThen(catalog::changed));
            catalog.followed(to);
          });
    }
  }

  /** How many inodes {@link #follow} would queue. Any thread may ask. */
  long unfollowed(Catalog catalog) {
    long[] count = {0};
    feed.forEachChangedAfter(catalog.followed(), ino -> count[0] += ino.equals(Ino.ROOT) ? 0 : 1);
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
      FileTree tree = feed.committed();
      IgnoredPaths ignored = new IgnoredPaths(settings.get(Setting.SEARCH_IGNORE));
      Commit round = catalog.followed();
      catalog.atomically(() -> due.forEach(ino -> examine(catalog, tree, ignored, ino, round)));
    }
    return !due.isEmpty();
  }

  private boolean postpone(Ino ino, boolean urgent) {
    boolean waits =
        !urgent
            && feed.isBeingWritten(ino)
            && System.nanoTime() - postponed.computeIfAbsent(ino, key -> System.nanoTime())
                < WRITER_PATIENCE.toNanos();
    if (!waits) {
      postponed.remove(ino);
    }
    return waits;
  }

  private void examine(
      Catalog catalog, FileTree tree, IgnoredPaths ignored, Ino ino, Commit round) {
    FileRecord file = tree.find(ino);
    List<Item> items =
        file == null
            ? List.of()
            : tree.paths(ino).stream()
                .filter(path -> !path.isRoot() && !ignored.covers(path, file.isDirectory()))
                .map(path -> Item.of(path.name(), file))
                .toList();
    boolean known = catalog.examined(ino, items, round);
    // A folder that moves into or out of an ignored one takes along what is in it.
    if (file != null && file.isDirectory() && known == items.isEmpty()) {
      tree.children(ino).forEach(catalog::changed);
    }
  }
}
