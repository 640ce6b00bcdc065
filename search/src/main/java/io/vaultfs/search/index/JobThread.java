package io.vaultfs.search.index;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Setting;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.Vault;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a job up with the vault, and gives way to the mount. It sleeps while nothing changes. */
final class JobThread {
  private static final Logger LOG = LoggerFactory.getLogger(JobThread.class);
  private static final Duration WORKER_IDLE_TIME = Duration.ofMinutes(2);
  private static final Duration TICK = Duration.ofSeconds(2);
  private static final Duration MAX_BACK_OFF = Duration.ofMinutes(5);

  /** The index leaves this much of the disk to files. */
  private static final long MIN_FREE_BYTES = 64L << 20;

  private final Vault vault;
  private final IndexFolder folder;
  private final Job job;
  private final @Nullable Pace pace;
  private final Runnable onProgress;
  private final Demand demand = new Demand();
  private final Thread thread = Threads.named("indexer").newThread(this::run);
  private volatile boolean stopped;
  private volatile @Nullable String lastError;
  private int failures;

  /**
   * {@code requests} counts what the mounts have been asked. Without it, work waits for a demand.
   */
  JobThread(
      Vault vault,
      IndexFolder folder,
      Job job,
      @Nullable LongSupplier requests,
      Runnable onProgress) {
    this.vault = vault;
    this.folder = folder;
    this.job = job;
    this.pace = requests == null ? null : new Pace(requests, System::nanoTime);
    this.onProgress = onProgress;
  }

  void start() {
    thread.start();
  }

  void wake() {
    LockSupport.unpark(thread);
  }

  Job job() {
    return job;
  }

  boolean worksInBackground() {
    return pace != null && vault.settings().get(Setting.SEARCH_BACKGROUND);
  }

  Optional<String> lastError() {
    return Optional.ofNullable(lastError);
  }

  /** Has the job catch up now, however busy the mount is. */
  CompletableFuture<Void> demand() {
    CompletableFuture<Void> done = demand.add();
    wake();
    return done;
  }

  private void run() {
    while (!stopped) {
      try {
        takeTurn();
      } catch (RuntimeException | Error e) {
        // It came outside a step, or while a failed one was dealt with. The cause may pass.
        LockSupport.parkNanos(TICK.toNanos());
      }
    }
    demand.close(IndexFolder.unmounted());
  }

  private void takeTurn() {
    if (!demand.isPending() && (!worksInBackground() || job.isCaughtUp())) {
      rest();
    } else if (shouldYield()) {
      LockSupport.parkNanos(Pace.SAMPLE.toNanos());
    } else {
      attemptStep();
    }
  }

  private boolean shouldYield() {
    return pace != null && !demand.isPending() && pace.shouldYield();
  }

  private void rest() {
    boolean watchful = folder.endIfIdleFor(WORKER_IDLE_TIME) || job.hasPostponed();
    LockSupport.parkNanos((watchful ? TICK : WordJob.REVIEW_INTERVAL).toNanos());
    Optional.ofNullable(pace).ifPresent(Pace::restart);
  }

  private void attemptStep() {
    List<CompletableFuture<Void>> waiting = demand.waiting();
    try {
      if (vault.availableBytes() < MIN_FREE_BYTES) {
        throw new VfsException(
            Reason.NO_SPACE, "indexing waits until the vault's disk has 64 MiB free");
      }
      if (folder.using(
          catalog -> job.step(catalog, !waiting.isEmpty(), () -> stopped || shouldYield()))) {
        onProgress.run();
        return;
      }
      failures = 0;
      lastError = null;
      demand.meet(waiting);
      if (!demand.isPending() && job.hasPostponed()) {
        rest();
      }
    } catch (RuntimeException | Error e) {
      if (!stopped) {
        backOff(e instanceof VfsException known ? known : VfsException.io("indexing failed", e));
      }
    }
  }

  /** The first faults are tried again at once: a killed process or a damaged index mends itself. */
  private void backOff(VfsException cause) {
    if (!Objects.equals(lastError, cause.getMessage())) {
      LOG.info("Indexing was interrupted: {}", cause.getMessage());
    }
    lastError = cause.getMessage();
    if (++failures > 4 || cause.reason() != Reason.IO_ERROR) {
      demand.fail(cause);
      long until =
          System.nanoTime()
              + Math.min(
                  MAX_BACK_OFF.toNanos(), TimeUnit.SECONDS.toNanos((long) failures * failures));
      while (!stopped && !demand.isPending() && until - System.nanoTime() > 0) {
        LockSupport.parkNanos(until - System.nanoTime());
      }
    }
  }

  /** Call before closing the folder, which ends any wait for the child process. */
  void stop() {
    stopped = true;
    wake();
  }

  void join() {
    Threads.join(thread);
  }
}
