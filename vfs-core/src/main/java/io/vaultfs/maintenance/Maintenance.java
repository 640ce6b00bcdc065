package io.vaultfs.maintenance;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Sweep;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Chronology;
import io.vaultfs.history.History;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.settings.Setting;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.JobLock;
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

  private final CoreServices core;
  private final Store store;
  private final OpenBranch main;
  private final History history;
  private final ChunkStore chunks;
  private final StorageBackend backend;

  /** Held by jobs that remove chunks or must not see them go. Taken before the history's lock. */
  private final JobLock lock;

  private final Function<Progress, Optional<String>> brokenRecords;
  private volatile DerivedData derived;

  /** {@code brokenRecords} names a fault in the records that would make history seem unused. */
  public Maintenance(
      CoreServices core,
      OpenBranch main,
      ChunkStore chunks,
      StorageBackend backend,
      JobLock lock,
      Function<Progress, Optional<String>> brokenRecords,
      DerivedData derived) {
    this.core = core;
    this.store = core.store();
    this.main = main;
    this.history = main.history();
    this.chunks = chunks;
    this.backend = backend;
    this.lock = lock;
    this.brokenRecords = brokenRecords;
    this.derived = derived;
  }

  /** Deletes this host's caches of what files hold, as after a purge on another host. */
  public void dropCaches() {
    derived.without(
        () -> {
          chunks.packs().dropCache();
          return true;
        });
  }

  /** Says who has the caches open from now on, and so is the one to delete them. */
  public void entrust(DerivedData keeper) {
    derived = keeper;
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
      core.coordination().clearOrphans();
      core.space().historyWasPruned();
    }
    return history.exclusively(
        () -> new Pruner(store, history, retention, measure, dryRun, progress).run());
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
          return collect(CollectionPolicy.SPARING_RETIRED, false, progress);
        });
  }

  /** Frees the chunks that nothing refers to, and the packs that wait out their grace period. */
  public Collected collect(boolean dryRun, Progress progress) {
    return exclusively(dryRun, () -> collect(CollectionPolicy.ON_REQUEST, dryRun, progress));
  }

  private Collected collect(CollectionPolicy policy, boolean dryRun, Progress progress) {
    try (Sweep sweep = core.coordination().startSweep(chunks)) {
      Repacker repacker =
          new Repacker(store, core.space(), chunks.packs(), sweep, policy, progress);
      return new Collector(
              store, core.contents().nodeStore(), history.pastFiles(), sweep, dryRun, progress)
          .run(repacker);
    }
  }

  /** Collects until no pack holds any garbage, and rewrites the metadata without its free pages. */
  public Collected compact(boolean dryRun, Progress progress) {
    return exclusively(
        dryRun,
        () -> {
          Collected collected = collect(CollectionPolicy.TO_THE_LAST_BYTE, dryRun, progress);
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
          Purger purger = new Purger(store, core.coordination(), main, derived);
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
    return exclusively(false, () -> new Defragmenter(core, main.tree(), progress).run());
  }

  /**
   * Collects as a mount does in the background. It rewrites only packs that are largely garbage,
   * and deletes them only once the vault has been open for {@code grace} since.
   */
  public Collected collectLazily(Duration grace, Progress progress) {
    return exclusively(
        false, () -> collect(CollectionPolicy.inBackground(grace, chronology()), false, progress));
  }

  /** The same with the default grace period. */
  public Collected collectLazily(Progress progress) {
    return collectLazily(Setting.GRACE.parser().apply(Setting.GRACE.defaultText()), progress);
  }

  /** Whether {@link #collectLazily} would find a pack whose grace period is over. */
  public boolean hasPacksDue(Duration grace) {
    return new RetiredPacks(store)
        .all().values().stream()
            .anyMatch(CollectionPolicy.inBackground(grace, chronology()).isDue());
  }

  /** {@code folderBytes} measures all of the vault's folder and {@code indexBytes} its caches. */
  public Usage usage(LongSupplier folderBytes, LongSupplier indexBytes, Progress progress) {
    return exclusively(
        true,
        () -> {
          if (store.failure().isEmpty()) {
            store.sync();
          }
          long packBytes = chunks.packs().list().values().stream().mapToLong(size -> size).sum();
          return new UsageScanner(main, core.contents().nodeStore(), progress)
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
      store.checkWritable();
    }
    return lock.hold(job);
  }
}
