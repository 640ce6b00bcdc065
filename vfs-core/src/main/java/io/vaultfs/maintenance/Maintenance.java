package io.vaultfs.maintenance;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Sweep;
import io.vaultfs.cluster.Cluster;
import io.vaultfs.cluster.JobLock;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.History;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.LiveTree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The jobs that give space back. Each can run while the vault is in use, and be cut short safely.
 */
public final class Maintenance {
  /** A pack with less garbage than this is not worth rewriting on request. */
  private static final double WASTE_ON_REQUEST = 0.02;

  private static final double WASTE_IN_BACKGROUND = 0.3;

  private final LiveTree live;
  private final History history;
  private final ChunkStore chunks;
  private final StorageBackend backend;

  /** Held by jobs that remove chunks or must not see them go. Taken before the history's lock. */
  private final JobLock lock;

  private final Optional<OrphanSweeper> orphans;

  private volatile DerivedData derived;

  public Maintenance(
      LiveTree live,
      History history,
      ChunkStore chunks,
      StorageBackend backend,
      DerivedData derived) {
    this.derived = derived;
    this.live = live;
    this.history = history;
    this.chunks = chunks;
    this.backend = backend;
    this.lock = new JobLock("maintenance", live.cluster());
    this.orphans = live.cluster().map(cluster -> new OrphanSweeper(cluster, history.branches()));
  }

  /** Starts the chores of a host of a shared vault, which keeps a note in the file. */
  public void startChores(Cluster cluster, Path purgeNote) {
    PurgeWatch watch =
        new PurgeWatch(
            live.store(),
            purgeNote,
            () ->
                derived.without(
                    () -> {
                      chunks.packs().dropCache();
                      return true;
                    }));
    watch.check();
    cluster.routines().every("purges", () -> Duration.ofSeconds(1), watch::check);
    if (!live.store().isReadOnly()) {
      cluster
          .routines()
          .every("orphans", () -> Duration.ofSeconds(5), orphans.orElseThrow()::round);
    }
  }

  /** Says who has the caches open from now on, and so is the one to delete them. */
  public void entrust(DerivedData keeper) {
    derived = keeper;
  }

  /** Drops history. The space comes back with the next {@link #collect}. */
  public Pruned prune(Retention retention, boolean dryRun, Progress progress) {
    return exclusively(
        dryRun,
        () -> {
          if (!dryRun) {
            orphans.ifPresent(OrphanSweeper::clearAll);
          }
          return history.exclusively(
              () -> new Pruner(live.store(), history, retention, dryRun, progress).run());
        });
  }

  /** Frees the chunks that nothing refers to. */
  public Collected collect(boolean dryRun, Progress progress) {
    return exclusively(dryRun, () -> collect(WASTE_ON_REQUEST, dryRun, progress));
  }

  private Collected collect(double toleratedWaste, boolean dryRun, Progress progress) {
    try (Sweep sweep = chunks.startSweep()) {
      Repacker repacker =
          new Repacker(live.store(), chunks.packs(), sweep, toleratedWaste, progress);
      return new Collector(live, history.pastFiles(), sweep, dryRun, progress).run(repacker);
    }
  }

  /** Collects until no pack holds any garbage, and rewrites the metadata without its free pages. */
  public Collected compact(boolean dryRun, Progress progress) {
    return exclusively(
        dryRun,
        () -> {
          Collected collected = collect(0, dryRun, progress);
          if (dryRun) {
            return collected;
          }
          long before = backend.bytesOnDisk();
          progress.report("compacting metadata", 0);
          backend.compact();
          long freed = collected.freedBytes() + Math.max(0, before - backend.bytesOnDisk());
          return new Collected(collected.chunks(), collected.packs(), freed);
        });
  }

  /** Removes a path from the tree and all history, and from the disk what nothing else shares. */
  public Purged purge(VaultPath path, boolean dryRun, Progress progress) {
    return exclusively(
        dryRun,
        () -> {
          Purged purged =
              history.exclusively(() -> new Purger(live, history, derived).purge(path, dryRun));
          if (!dryRun) {
            compact(false, progress);
          }
          return purged;
        });
  }

  /** Merges small extents, and returns in how many files. */
  public long mergeExtents(Progress progress) {
    return exclusively(false, () -> new Defragmenter(live, progress).run());
  }

  /** Collects as a mount does in the background, rewriting only packs that are largely garbage. */
  public Collected collectLazily(Progress progress) {
    return exclusively(false, () -> collect(WASTE_IN_BACKGROUND, false, progress));
  }

  /** {@code folderBytes} measures all of the vault's folder and {@code indexBytes} its caches. */
  public Usage usage(LongSupplier folderBytes, LongSupplier indexBytes, Progress progress) {
    return exclusively(
        true,
        () -> {
          if (live.store().failure().isEmpty()) {
            live.store().sync();
          }
          long packBytes = chunks.packs().list().values().stream().mapToLong(size -> size).sum();
          return new Census(live, history, progress)
              .run(
                  packBytes,
                  backend.bytesOnDisk(),
                  indexBytes.getAsLong(),
                  folderBytes.getAsLong());
        });
  }

  /** Runs work during which nothing is pruned and no pack is deleted. */
  public <T> T undisturbed(Supplier<T> work) {
    return exclusively(true, work);
  }

  private <T> T exclusively(boolean onlyReads, Supplier<T> job) {
    if (!onlyReads) {
      live.store().checkWritable();
    }
    return lock.hold(job);
  }
}
