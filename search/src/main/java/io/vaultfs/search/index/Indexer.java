package io.vaultfs.search.index;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Setting;
import io.vaultfs.store.Commit;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.Vault;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that keeps the index up with the vault. It sleeps while nothing changes. */
final class Indexer {
  private static final Logger LOG = LoggerFactory.getLogger(Indexer.class);
  private static final Duration WORKER_IDLE_TIME = Duration.ofMinutes(2);
  private static final Duration REVIEW_INTERVAL = Duration.ofHours(1);
  private static final Duration TICK = Duration.ofSeconds(2);
  private static final Duration MAX_BACK_OFF = Duration.ofMinutes(5);

  /** The index leaves this much of the disk to files. */
  private static final long MIN_FREE_BYTES = 64L << 20;

  private final Vault vault;
  private final IndexFolder folder;
  private final Follower follower;
  private final Sources sources;
  private final PastItems past;
  private final Pace pace;
  private final BooleanSupplier inBackground;
  private final Demand demand = new Demand();
  private final Thread thread = Threads.named("indexer").newThread(this::run);
  private final AtomicLong generation = new AtomicLong();
  private volatile boolean stopped;
  private volatile long backlog;
  private volatile @Nullable Commit caughtUpAt;
  private volatile @Nullable String lastError;
  private long reviewedAtNanos = System.nanoTime();
  private int failures;

  /**
   * {@code requests} counts what the mounts have been asked. Without it, work waits for a demand.
   */
  Indexer(
      Vault vault,
      IndexFolder folder,
      Sources sources,
      PastItems past,
      @Nullable LongSupplier requests) {
    this.vault = vault;
    this.folder = folder;
    this.sources = sources;
    this.past = past;
    this.follower = new Follower(vault.tree(), vault.history().timeline(), vault.settings());
    this.pace = new Pace(requests == null ? () -> 0 : requests, System::nanoTime);
    this.inBackground = () -> requests != null && vault.settings().get(Setting.SEARCH_BACKGROUND);
  }

  void start() {
    vault.tree().store().onCommit(this::wake);
    vault.settings().onChange(this::wake);
    thread.start();
  }

  void wake() {
    generation.incrementAndGet();
    LockSupport.unpark(thread);
  }

  boolean worksInBackground() {
    return inBackground.getAsBoolean();
  }

  long generation() {
    return generation.get();
  }

  /** Inodes and documents in the queue, as of the last step. */
  long backlog() {
    return backlog;
  }

  long unfollowed(Catalog catalog) {
    return follower.unfollowed(catalog);
  }

  Optional<String> lastError() {
    return Optional.ofNullable(lastError);
  }

  boolean isCaughtUp() {
    return vault.durableCommit().equals(caughtUpAt) && folder.isSound();
  }

  /** Has all that is committed indexed now, however busy the mount is. */
  CompletableFuture<Void> demand(boolean withHistory) {
    CompletableFuture<Void> done = demand.add(withHistory);
    LockSupport.unpark(thread);
    return done;
  }

  private void run() {
    while (!stopped) {
      if (!demand.isPending()
          && (!inBackground.getAsBoolean() || (isCaughtUp() && !isReviewDue()))) {
        rest();
      } else if (!demand.isPending() && pace.shouldYield()) {
        LockSupport.parkNanos(Pace.SAMPLE.toNanos());
      } else {
        attemptStep();
      }
    }
    demand.close(
        new VfsException(Reason.BUSY, "the vault was unmounted meanwhile; run the command again"));
  }

  private boolean isReviewDue() {
    return System.nanoTime() - reviewedAtNanos > REVIEW_INTERVAL.toNanos();
  }

  private void rest() {
    boolean watchful = folder.endIfIdleFor(WORKER_IDLE_TIME) || follower.hasPostponed();
    LockSupport.parkNanos((watchful ? TICK : REVIEW_INTERVAL).toNanos());
    pace.restart();
  }

  private void attemptStep() {
    List<CompletableFuture<Void>> waiting = demand.waiting();
    try {
      checkSpace();
      if (!folder.using(catalog -> step(catalog, !waiting.isEmpty()))) {
        failures = 0;
        lastError = null;
        if (!demand.wantsReview()) {
          demand.meet(waiting);
        }
        if (!demand.isPending() && follower.hasPostponed()) {
          rest();
        }
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      if (!stopped) {
        backOff(e instanceof VfsException known ? known : VfsException.io("indexing failed", e));
      }
    }
  }

  private void checkSpace() {
    if (vault.vfs().capacity().availableBytes() < MIN_FREE_BYTES) {
      throw new VfsException(
          Reason.NO_SPACE, "indexing waits until the vault's disk has 64 MiB free");
    }
  }

  /** Does a little, and returns whether there may be more. */
  private boolean step(Catalog catalog, boolean urgent) {
    caughtUpAt = null;
    Commit followed = follower.follow(catalog, this::checkRunning);
    boolean worked = follower.examine(catalog, urgent);
    if (!worked && (demand.takeReview() || isReviewDue())) {
      review(catalog);
    }
    backlog = catalog.backlog();
    if (!worked
        && new Feeder(folder, catalog, sources)
            .feed(() -> stopped || (!urgent && pace.shouldYield()))) {
      worked = true;
    }
    if (worked) {
      generation.incrementAndGet();
    } else if (!follower.hasPostponed()) {
      caughtUpAt = followed;
    }
    return worked;
  }

  /** Adds what the history has and the index lacks, and removes what has been pruned. */
  private void review(Catalog catalog) {
    try {
      Map<Long, List<PastItems.Past>> wanted = past.all(this::checkRunning);
      catalog.atomically(
          () -> {
            wanted.values().forEach(same -> catalog.want(same.get(0).item(), new Commit(0)));
            catalog.dropUnheld(wanted.keySet());
          });
      if (catalog.indexed() > 0) {
        // A process checks the index as it starts.
        folder.worker();
      }
    } catch (RuntimeException e) {
      demand.reviewAgain();
      throw e;
    }
    reviewedAtNanos = System.nanoTime();
  }

  private void checkRunning() {
    if (stopped) {
      throw new CancellationException();
    }
  }

  /**
   * The first failures are tried again at once: a killed process or a damaged index mends itself.
   */
  private void backOff(VfsException cause) {
    if (!Objects.equals(lastError, cause.getMessage())) {
      LOG.info("Indexing was interrupted: {}", cause.getMessage());
    }
    lastError = cause.getMessage();
    if (++failures > 4 || cause.reason() == Reason.NO_SPACE) {
      demand.fail(cause);
      long until =
          System.nanoTime() + Math.min(MAX_BACK_OFF.toNanos(), TimeUnit.SECONDS.toNanos(failures));
      while (!stopped && !demand.isPending() && until - System.nanoTime() > 0) {
        LockSupport.parkNanos(until - System.nanoTime());
      }
    }
  }

  /** Ends the child process without waiting for what it is doing. */
  void stop() {
    stopped = true;
    folder.close();
    LockSupport.unpark(thread);
    Threads.join(thread);
  }
}
