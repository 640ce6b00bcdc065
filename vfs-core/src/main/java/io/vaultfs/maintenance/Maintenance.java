package io.vaultfs.maintenance;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Sweep;
import io.vaultfs.cluster.Cluster;
import io.vaultfs.cluster.JobLock;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Chronology;
import io.vaultfs.history.History;
import io.vaultfs.settings.Setting;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.LiveTree;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The jobs that give space back. Each can run while the vault is in use, and be cut short safely.
 */
public final class Maintenance {

  private final LiveTree live;
  private final History history;
  private final ChunkStore chunks;
  private final StorageBackend backend;

  /** Held by jobs that remove chunks or must not see them go. Taken before the history's lock. */
  private final JobLock lock;

  private final Optional<OrphanSweeper> orphans;

  private volatile DerivedData derived;
  private volatile Function<Progress, Optional<String>> brokenRecords =
      progress -> Optional.empty();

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

  /** Says who can name a fault in the records that makes history seem unused. */
  public void guardBy(Function<Progress, Optional<String>> check) {
    brokenRecords = check;
  }

  /**
   * Drops history by its age in the calendar. The space comes back with the next {@link #collect}.
   * It refuses a vault with broken records, as their repair needs that history.
   */
  public Pruned prune(Retention retention, boolean dryRun, Progress progress) {
    return exclusively(
        dryRun,
        () -> {
          Optional<String> fault = dryRun ? Optional.empty() : brokenRecords.apply(progress);
          if (fault.isPresent()) {
            throw VfsException.damaged(
                fault.get() + ", so nothing was pruned; run 'vaultfs fsck --repair'");
          }
          return prune(retention, Chronology::calendarAge, dryRun, progress);
        });
  }

  /**
   * Prunes as a mount does in the background, by the time that the vault was open. The caller has
   * checked the vault.
   */
  public Pruned pruneLazily(Retention retention, boolean dryRun, Progress progress) {
    return exclusively(dryRun, () -> prune(retention, Chronology::openAge, dryRun, progress));
  }

  private Pruned prune(
      Retention retention,
      BiFunction<Chronology, Instant, Duration> measure,
      boolean dryRun,
      Progress progress) {
    if (!dryRun) {
      orphans.ifPresent(OrphanSweeper::clearAll);
      live.space().historyWasPruned();
    }
    return history.exclusively(
        () -> new Pruner(live.store(), history, retention, measure, dryRun, progress).run());
  }

  private Chronology chronology() {
    return history.timeline().spans().read();
  }

  /** Frees what only deleted branches held, and drops no other history. */
  public Collected freeDeletedBranches(Progress progress) {
    return exclusively(
        false,
        () -> {
          if (brokenRecords.apply(progress).isPresent()) {
            return new Collected(0, 0, 0);
          }
          prune(Retention.everything(), (chronology, time) -> Duration.ZERO, false, progress);
          return collect(Disposal.SPARING_RETIRED, false, progress);
        });
  }

  /** Frees the chunks that nothing refers to, and the packs that wait out their grace period. */
  public Collected collect(boolean dryRun, Progress progress) {
    return exclusively(dryRun, () -> collect(Disposal.ON_REQUEST, dryRun, progress));
  }

  private Collected collect(Disposal disposal, boolean dryRun, Progress progress) {
    try (Sweep sweep = chunks.startSweep()) {
      Repacker repacker = new Repacker(live, chunks.packs(), sweep, disposal, progress);
      return new Collector(live, history.pastFiles(), sweep, dryRun, progress).run(repacker);
    }
  }

  /** Collects until no pack holds any garbage, and rewrites the metadata without its free pages. */
  public Collected compact(boolean dryRun, Progress progress) {
    return exclusively(
        dryRun,
        () -> {
          Collected collected = collect(Disposal.TO_THE_LAST_BYTE, dryRun, progress);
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
          Purger purger = new Purger(live, history, derived);
          Purged purged = history.exclusively(() -> purger.purge(path, dryRun));
          if (!dryRun) {
            compact(false, progress);
            purger.finish(path);
          }
          return purged;
        });
  }

  /** Merges small extents, and returns in how many files. */
  public long mergeExtents(Progress progress) {
    return exclusively(false, () -> new Defragmenter(live, progress).run());
  }

  /**
   * Collects as a mount does in the background. It rewrites only packs that are largely garbage,
   * and deletes them only once the vault has been open for {@code grace} since.
   */
  public Collected collectLazily(Duration grace, Progress progress) {
    return exclusively(
        false, () -> collect(Disposal.inBackground(grace, chronology()), false, progress));
  }

  /** The same with the default grace period. */
  public Collected collectLazily(Progress progress) {
    return collectLazily(Setting.GRACE.parser().apply(Setting.GRACE.defaultText()), progress);
  }

  /** Whether {@link #collectLazily} would find a pack whose grace period is over. */
  public boolean hasPacksDue(Duration grace) {
    return new RetiredPacks(live.store())
        .all().values().stream().anyMatch(Disposal.inBackground(grace, chronology()).isDue());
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
