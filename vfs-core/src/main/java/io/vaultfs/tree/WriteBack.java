package io.vaultfs.tree;

import io.vaultfs.cluster.Cluster;
import io.vaultfs.content.Content;
import io.vaultfs.content.ExtentFormat;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Key;
import io.vaultfs.store.SharedStore;
import java.time.Duration;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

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

  /** Guarded by this. */
  private final BitSet slots = new BitSet();

  /** While set, each write tries to commit first, so that the writer learns of the trouble. */
  private volatile boolean failing;

  WriteBack(LiveTree live, Cluster cluster) {
    this.live = live;
    this.cluster = cluster;
  }

  private record Use(Unsent unsent, int writers) {}

  void start() {
    cluster.store().addBacklog(this);
    cluster
        .rollCall()
        .reportContents(
            () ->
                alive()
                    .flatMap(unsent -> unsent.footing().stream())
                    .map(root -> Key.wrap(ExtentFormat.encodeRoot(root)))
                    .toList());
    cluster.routines().every("write-back", () -> INTERVAL, this::commit);
  }

  private Stream<Unsent> alive() {
    return files.values().stream().map(Use::unsent).filter(Unsent::isAlive);
  }

  private Optional<Unsent> alive(Ino ino) {
    return Optional.ofNullable(files.get(ino)).map(Use::unsent).filter(Unsent::isAlive);
  }

  synchronized Unsent opened(Ino ino) {
    Use use = files.get(ino);
    if (use == null || !use.unsent.isAlive()) {
      int slot = use == null ? slots.nextClearBit(0) : use.unsent.slot();
      slots.set(slot);
      use = new Use(new Unsent(live, cluster, ino, slot), 0);
    }
    files.put(ino, new Use(use.unsent, use.writers + 1));
    return use.unsent;
  }

  /** Commits the file and then runs {@code rest}: now, or as soon as that can be done. */
  void closed(Ino ino, Unsent unsent, Runnable rest) {
    cluster.insist(
        () -> {
          try {
            if (unsent.isAlive()) {
              unsent.send(true);
              rest.run();
            }
          } catch (VfsException e) {
            if (!e.mayPass()) {
              drop(ino, unsent);
            }
            throw e;
          }
          drop(ino, unsent);
        });
  }

  synchronized void drop(Ino ino, Unsent unsent) {
    Use use = files.get(ino);
    if (use == null || !use.unsent.equals(unsent)) {
      return;
    }
    if (use.writers > 1) {
      files.put(ino, new Use(unsent, use.writers - 1));
    } else {
      files.remove(ino);
      slots.clear(unsent.slot());
    }
  }

  /** Call before each edit. */
  void admit(Unsent unsent) {
    live.store().checkWritable();
    unsent.checkAlive();
    if (failing || unsent.bytes() > MAX_BYTES / 2 || (files.size() > 1 && bytes() > MAX_BYTES)) {
      commit();
    }
  }

  /** Call before a change that must come after what has been written to the file. */
  void flush(Ino ino) {
    alive(ino).ifPresent(unsent -> unsent.send(true));
  }

  Inode shown(Ino ino, Inode inode) {
    return alive(ino).map(unsent -> unsent.shownIn(inode)).orElse(inode);
  }

  /** Whether the content is this host's own work in progress. */
  boolean hasSent(Ino ino, Content content) {
    return alive(ino).filter(unsent -> unsent.hasSent(content)).isPresent();
  }

  @Override
  public long bytes() {
    return alive().mapToLong(Unsent::bytes).sum();
  }

  /** A file that can never be sent fails it once, and keeps no other from being sent. */
  @Override
  public void commit() {
    VfsException lost = null;
    for (Unsent unsent : alive().toList()) {
      try {
        unsent.send(false);
      } catch (VfsException e) {
        if (e.mayPass()) {
          failing = true;
          throw e;
        }
        lost = e;
      }
    }
    failing = false;
    if (lost != null) {
      throw lost;
    }
  }
}
