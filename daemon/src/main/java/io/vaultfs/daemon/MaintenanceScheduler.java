package io.vaultfs.daemon;

import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Setting;
import io.vaultfs.source.Source;
import io.vaultfs.support.Progress;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.Vault;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries on the syncs that a crash has ended, then prunes, merges extents and collects in rounds.
 */
final class MaintenanceScheduler {
  private static final Logger LOG = LoggerFactory.getLogger(MaintenanceScheduler.class);

  /** Mounts that never last a whole interval still get their round. */
  private static final Duration FIRST_ROUND_WITHIN = Duration.ofMinutes(5);

  private final Vault vault;
  private final Thread thread = Threads.named("maintenance").newThread(this::run);
  private volatile boolean stopped;

  MaintenanceScheduler(Vault vault) {
    this.vault = vault;
  }

  void start() {
    if (!vault.isReadOnly()) {
      vault.settings().onChange(() -> LockSupport.unpark(thread));
      thread.start();
    }
  }

  private void checkRunning(String stage, long count) {
    if (stopped) {
      throw new CancellationException(stage + ": " + count);
    }
  }

  private void resumeSyncs() {
    Progress progress = this::checkRunning;
    try {
      for (Source source : vault.sources().list()) {
        if (vault.sources().wasInterrupted(source) && vault.sources().isReachable(source)) {
          LOG.info(
              "Resumed a sync: {}",
              vault.sources().sync(source.name().toString(), false, progress));
        }
      }
    } catch (CancellationException e) {
      LOG.debug("A sync gave way to an unmount, and is resumed at the next mount");
    } catch (VfsException e) {
      LOG.error("Cannot resume a sync: {}", e.getMessage());
    }
  }

  /**
   * The JVM opens a jar when it first needs it, and drops it for good if no descriptor is free
   * then.
   */
  private static void openAllJars() {
    LOG.debug("Searched all jars, and found {}", ClassLoader.getSystemResource("in no jar"));
  }

  private void run() {
    openAllJars();
    if (!vault.upkeep().isBackup()) {
      resumeSyncs();
    }
    long last = System.nanoTime();
    boolean first = true;
    while (!stopped) {
      Duration interval = vault.settings().get(Setting.MAINTENANCE_INTERVAL);
      Duration wait = first ? Collections.min(List.of(interval, FIRST_ROUND_WITHIN)) : interval;
      Duration left = wait.minusNanos(System.nanoTime() - last);
      if (interval.isZero()) {
        LockSupport.park();
      } else if (left.isNegative()) {
        round();
        first = false;
        last = System.nanoTime();
      } else {
        LockSupport.parkNanos(TimeUnit.NANOSECONDS.convert(left));
      }
    }
    try {
      vault.upkeep().noteTime();
    } catch (VfsException e) {
      LOG.debug("Cannot note for how long the vault was mounted", e);
    }
  }

  private void round() {
    Progress progress = this::checkRunning;
    try {
      if (vault.isLeader()) {
        vault.upkeep().round(progress);
      }
    } catch (CancellationException e) {
      LOG.debug("Maintenance gave way to an unmount");
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.error("Maintenance failed, and is tried again after the interval: {}", e.getMessage(), e);
    }
  }

  void stop() {
    stopped = true;
    LockSupport.unpark(thread);
    Threads.join(thread);
  }
}
