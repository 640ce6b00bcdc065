package io.vaultfs.upkeep;

import io.vaultfs.check.Checker;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Chronology;
import io.vaultfs.history.SpanLog;
import io.vaultfs.maintenance.Collected;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.maintenance.Pruned;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.store.Identity;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.text.TimeText;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Prunes, collects and merges extents, as a mount does unasked. Since nobody has asked, it runs
 * only on a vault that is sound, is not a backup, and whose clock is plausible.
 */
public final class Upkeep {
  private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);

  private final Store store;
  private final SpanLog spans;
  private final Maintenance maintenance;
  private final Checker checker;
  private final Settings settings;

  /** What the last round found wrong. */
  private volatile @Nullable String fault;

  /** The generation of the store after the last collection. Guarded by this, as is the next. */
  private long collectedAt = -1;

  private Optional<String> lastWait = Optional.empty();

  public Upkeep(
      Store store, SpanLog spans, Maintenance maintenance, Checker checker, Settings settings) {
    this.store = store;
    this.spans = spans;
    this.maintenance = maintenance;
    this.checker = checker;
    this.settings = settings;
  }

  /**
   * Why rounds do nothing at present, and until when. Of faults it knows those that the last round
   * met.
   */
  public Optional<String> waitsFor() {
    return obstacle()
        .or(
            () ->
                Optional.ofNullable(fault)
                    .map(
                        what ->
                            "the last check found a fault ("
                                + what
                                + "); run 'vaultfs fsck --repair'"));
  }

  private Optional<String> obstacle() {
    if (isBackup()) {
      return Optional.of("this vault is a backup; 'vaultfs adopt' makes it a vault of its own");
    }
    return spans.read().doubt().map(Upkeep::describe);
  }

  /** In doubt it is one. */
  public boolean isBackup() {
    boolean[] damaged = {false};
    return Identity.isBackup(store.committed().salvaging((table, key) -> damaged[0] = true))
        || damaged[0];
  }

  private static String describe(Chronology.Doubt doubt) {
    return (doubt.wentBack()
            ? "the clock is behind the vault's last use, at "
            : "the clock is more than a week past the vault's last use, at ")
        + TimeText.format(doubt.last(), ZoneId.systemDefault())
        + "; it goes on after "
        + (doubt.left().toMinutes() + 1)
        + " more minutes of being mounted";
  }

  /** Does what is due, unless it has to wait. */
  public synchronized void round(Progress progress) {
    noteTime();
    if (obstacle().isEmpty() && (fault != null || hasWork(progress))) {
      maintenance.undisturbed(
          () -> {
            fault = checker.firstFault(progress).orElse(null);
            if (fault == null) {
              work(progress);
            }
            return true;
          });
    }
    Optional<String> wait = waitsFor();
    if (wait.isPresent() && lastWait.isEmpty()) {
      LOG.info("Maintenance waits: {}", wait.get());
    }
    lastWait = wait;
  }

  private boolean hasWork(Progress progress) {
    try {
      return store.generation() != collectedAt
          || maintenance.hasPacksDue(settings.get(Setting.GRACE))
          || !maintenance.pruneLazily(Retention.of(settings), true, progress).isNothing();
    } catch (VfsException e) {
      VfsException.rethrowIfUnavailable(e);
      // The check will name it.
      return true;
    }
  }

  private void work(Progress progress) {
    Pruned pruned = maintenance.pruneLazily(Retention.of(settings), false, progress);
    long merged = maintenance.mergeExtents(progress);
    Collected collected = maintenance.collectLazily(settings.get(Setting.GRACE), progress);
    collectedAt = store.generation();
    LOG.info("Maintenance: {}, {}, extents merged in {} files", pruned, collected, merged);
  }

  /** Has the time for which the vault has been idle count towards the age of its history. */
  public synchronized void noteTime() {
    if (!isBackup()) {
      long before = store.generation();
      spans.noteIdleTime();
      if (collectedAt == before && store.generation() == before + 1) {
        collectedAt++;
      }
    }
  }
}
