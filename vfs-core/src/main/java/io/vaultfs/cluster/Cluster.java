package io.vaultfs.cluster;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Fence;
import io.vaultfs.store.ForeignChange;
import io.vaultfs.store.SharedStore;
import io.vaultfs.store.Table;
import io.vaultfs.support.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This process as one of the hosts of a shared vault. It keeps its lease, and follows the others.
 */
public final class Cluster implements Fence, AutoCloseable {
  /** The collections that are about the hosts. They are no part of the vault's data. */
  public static final Set<String> COLLECTIONS =
      Stream.of(
              Host.TABLE,
              Host.SENT,
              Leases.DEADLINES,
              Answer.TABLE,
              Grant.TABLE,
              ForeignChange.JOURNAL)
          .map(Table::name)
          .collect(Collectors.toUnmodifiableSet());

  private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);
  private static final Duration FOLLOW = Duration.ofMillis(200);
  private static final Duration CHORES = Duration.ofMillis(50);
  private static final int RENEWALS_PER_TERM = 6;

  /** After an outage the others get this long to come back, or a term if that is shorter. */
  private static final Duration GRACE = Duration.ofSeconds(10);

  private final SharedStore store;
  private final Supplier<Duration> term;
  private final Leases leases;
  private final Locks locks;
  private final RollCall rollCall;
  private final Supplier<Host> newLease;
  private final List<LongConsumer> leaseListeners = new CopyOnWriteArrayList<>();
  private final Queue<Runnable> owed = new ConcurrentLinkedQueue<>();
  private final Routines routines = new Routines();

  /** The lease under which the calling thread's job took its lock. */
  @SuppressWarnings("ThreadLocalUsage") // A thread can use two vaults.
  private final ThreadLocal<Long> jobLease = new ThreadLocal<>();

  private volatile Host self;
  private volatile boolean leaving;
  private long lastRenewalNanos = System.nanoTime();
  private long steadySinceNanos = System.nanoTime();

  /**
   * Takes a lease.
   *
   * @param above the number of each lease must be above what this says
   */
  public Cluster(
      SharedBackend backend,
      SharedStore store,
      Seat seat,
      Supplier<Duration> term,
      LongSupplier above) {
    this.store = store;
    this.term = term;
    this.leases = new Leases(backend, term);
    this.locks = new Locks(backend, leases, this);
    this.rollCall = new RollCall(this, backend, store, leases);
    this.newLease =
        () -> leases.take(seat.machine(), !store.isReadOnly(), seat.id(), above.getAsLong());
    this.self = newLease.get();
    store.fenceBy(this);
  }

  /** Call it once all parts of the vault have said what they want to hear of. */
  public void start() {
    rollCall.answerIfCalled();
    routines.every("lease", () -> term.get().dividedBy(RENEWALS_PER_TERM), this::renew);
    routines.every("follower", () -> FOLLOW, store::catchUp);
    routines.every(
        "roll-call",
        () -> CHORES,
        () -> {
          payDebts();
          rollCall.answerIfCalled();
        });
  }

  public SharedStore store() {
    return store;
  }

  public Locks locks() {
    return locks;
  }

  public RollCall rollCall() {
    return rollCall;
  }

  /** They end when the vault closes. */
  public Routines routines() {
    return routines;
  }

  /** Oldest first. */
  public List<Host> hosts() {
    return leases.list();
  }

  /** Whether this is the host to do what only one needs to. */
  public boolean isEldest() {
    return hosts().stream().filter(Host::writes).findFirst().filter(self::equals).isPresent();
  }

  Host self() {
    return self;
  }

  public long lease() {
    return self.lease();
  }

  /** Is told of each later lease, between transactions and before anything is done under it. */
  public void onNewLease(LongConsumer listener) {
    leaseListeners.add(listener);
  }

  public void checkLease(long lease) {
    if (lease != lease()) {
      throw new VfsException(
          Reason.IO_ERROR, "this host was silent for so long that its lease ran out; begin again");
    }
  }

  private void renew() {
    if (!leases.renew(self)) {
      replaceLeaseIfOver();
    }
    long now = System.nanoTime();
    if (now - lastRenewalNanos > term.get().toNanos() / 2) {
      steadySinceNanos = now;
    }
    lastRenewalNanos = now;
    if (now - steadySinceNanos > Math.min(GRACE.toNanos(), term.get().toNanos())
        && leases.endExpired()) {
      locks.tidy();
    }
  }

  void replaceLeaseIfOver() {
    Host known = self;
    if (!leases.isHeld(known.lease())) {
      store.betweenTransactions(
          () -> {
            if (self.equals(known)) {
              LOG.error(
                  "This host's lease ran out. Its locks are gone, and so is what was written since the last fsync to files that are still open");
              Host next = newLease.get();
              leaseListeners.forEach(listener -> listener.accept(next.lease()));
              self = next;
            }
          });
    }
  }

  @Override
  public StorageCommand.Cell held() {
    Optional.ofNullable(jobLease.get()).ifPresent(this::checkLease);
    return self.cell();
  }

  /** A job keeps notes of its own as it goes, so none of its transactions is run twice. */
  @Override
  public void refused() {
    replaceLeaseIfOver();
    if (jobLease.get() != null) {
      checkLease(jobLease.get());
      throw new VfsException(
          Reason.UNAVAILABLE, "the connection to the database broke; run the command again");
    }
  }

  /** Runs a job that can commit under one lease only. */
  <T> T under(long lease, Supplier<T> job) {
    Long outer = jobLease.get();
    jobLease.set(outer == null ? lease : outer);
    try {
      return job.get();
    } finally {
      jobLease.set(outer);
    }
  }

  /** Does something now or, if a server is away, as soon as it is back. */
  public void insist(Runnable task) {
    try {
      task.run();
    } catch (VfsException e) {
      if (!e.mayPass()) {
        throw e;
      }
      owed.add(task);
    }
  }

  /** Does what {@link #insist} had to put off. */
  public void payDebts() {
    if (!owed.isEmpty()) {
      synchronized (owed) {
        for (Runnable task = owed.peek(); task != null; task = owed.peek()) {
          try {
            task.run();
          } catch (VfsException e) {
            if (e.mayPass()) {
              throw e;
            }
            LOG.error("What an outage had put off has failed: {}", e.getMessage(), e);
          }
          owed.remove();
        }
      }
    }
  }

  /** By then a host has spoken, or its lease has been ended. */
  Duration longestSilence() {
    return term.get().multipliedBy(3).plus(GRACE);
  }

  /** Sleeps while waiting for another host. */
  void pause(Duration time) {
    if (leaving) {
      throw new VfsException(
          Reason.BUSY,
          "the vault was closed while waiting for another host; run the command again");
    }
    Threads.sleep(time);
  }

  /** Ends all waiting for other hosts, as the vault is about to close. */
  public void stopWaiting() {
    leaving = true;
  }

  /** Commits what is left, and gives the lease up. */
  @Override
  public void close() {
    stopWaiting();
    try {
      store.close();
    } finally {
      routines.close();
      try {
        leases.end(self, List.of());
      } catch (VfsException e) {
        LOG.warn("The lease is left to run out: {}", e.getMessage());
      }
    }
  }
}
