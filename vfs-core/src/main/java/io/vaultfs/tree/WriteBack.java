package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.cluster.Cluster;
import io.vaultfs.content.Content;
import io.vaultfs.content.ExtentFormat;
import io.vaultfs.fs.Ino;
import io.vaultfs.store.Key;
import io.vaultfs.store.SharedStore;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps what is written to the open files of a shared vault on this host for a while, since a
 * commit and an upload for each write would be far too slow. A close or an fsync commits it.
 */
final class WriteBack implements SharedStore.Backlog {
  private static final Duration INTERVAL = Duration.ofSeconds(5);
  private static final long MAX_BYTES = 32L << 20;

  private final LiveTree live;
  private final Cluster cluster;

  /** Has each file that is open for writing, or whose close has not been committed yet. */
  private final Map<Ino, Use> files = new ConcurrentHashMap<>();

  /** While set, each write tries to commit first, so that the writer learns of the trouble. */
  private volatile boolean failing;

  WriteBack(LiveTree live, Cluster cluster) {
    this.live = live;
    this.cluster = cluster;
  }

  private record Use(Unsent unsent, int writers) {}

  void start() {
    cluster.store().addBacklog(this);
    cluster.onNewLease(lease -> files.clear());
    cluster
        .rollCall()
        .reportContents(
            () ->
                files.values().stream()
                    .flatMap(use -> use.unsent.footing().stream())
                    .map(root -> Key.wrap(ExtentFormat.encodeRoot(root)))
                    .toList());
    cluster.routines().every("write-back", () -> INTERVAL, this::commit);
  }

  Unsent opened(Ino ino) {
    long lease = cluster.lease();
    return requireNonNull(
            files.compute(
                ino,
                (key, use) ->
                    use == null || use.unsent.lease() != lease
                        ? new Use(new Unsent(live, ino, lease), 1)
                        : new Use(use.unsent, use.writers + 1)))
        .unsent;
  }

  /** Commits the file and then runs {@code rest}: now, or as soon as that can be done. */
  void closed(Ino ino, Unsent unsent, Runnable rest) {
    cluster.insist(
        () -> {
          if (unsent.lease() == cluster.lease()) {
            unsent.send(cluster, true);
            rest.run();
            drop(ino, unsent);
          }
        });
  }

  void drop(Ino ino, Unsent unsent) {
    files.computeIfPresent(
        ino,
        (key, use) -> {
          int left = use.unsent.equals(unsent) ? use.writers - 1 : use.writers;
          return left == 0 ? null : new Use(use.unsent, left);
        });
  }

  /** Call before each edit. */
  void admit(Unsent unsent) {
    live.store().checkWritable();
    cluster.checkLease(unsent.lease());
    if (failing || unsent.bytes() > MAX_BYTES / 2 || (files.size() > 1 && bytes() > MAX_BYTES)) {
      commit();
    }
  }

  void flush(Unsent unsent) {
    cluster.checkLease(unsent.lease());
    unsent.send(cluster, true);
  }

  /** Call before a change that must come after what has been written to the file. */
  void flush(Ino ino) {
    Use use = files.get(ino);
    if (use != null) {
      flush(use.unsent);
    }
  }

  Inode shown(Ino ino, Inode inode) {
    Use use = files.get(ino);
    return use == null ? inode : use.unsent.shownIn(inode);
  }

  /** Whether the content is this host's own work in progress. */
  boolean hasSent(Ino ino, Content content) {
    Use use = files.get(ino);
    return use != null && use.unsent.hasSent(content);
  }

  @Override
  public long bytes() {
    return files.values().stream().mapToLong(use -> use.unsent.bytes()).sum();
  }

  @Override
  public void commit() {
    boolean done = false;
    try {
      files.values().forEach(use -> use.unsent.send(cluster, false));
      done = true;
    } finally {
      failing = !done;
    }
  }
}
