package io.vaultfs.cluster;

import io.vaultfs.chunk.Location;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Table;
import io.vaultfs.store.VaultClock;
import io.vaultfs.support.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This process as one of the hosts of a shared vault. It keeps its lease, and follows the others.
 */
public final class Cluster implements AutoCloseable {
  /** The collections that are about the hosts. They are no part of the vault's data. */
  public static final Set<String> COLLECTIONS =
      Stream.of(
              Host.TABLE,
              Host.SENT,
              Leases.DEADLINES,
              OpenFilesReport.TABLE,
              HeldLock.TABLE,
              RemoteChange.JOURNAL,
              SharedConfig.TABLE)
          .map(Table::name)
          .collect(Collectors.toUnmodifiableSet());

  private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);
  private static final Duration FOLLOW = Duration.ofMillis(200);
  private static final Duration CHORES = Duration.ofMillis(50);
  private static final int RENEWALS_PER_TERM = 6;

  /** After an outage the others get this long to come back, or a term if that is shorter. */
  private static final Duration GRACE = Duration.ofSeconds(10);

  /** The bits of a pack's number above these are its host's lease. */
  private static final int LEASE_SHIFT = 32;

  private final SharedStore store;
  private final SharedConfig config;
  private final Supplier<Duration> term;
  private final Leases leases;
  private final Locks locks;
  private final OpenFilesPoll poll;
  private final Supplier<Host> newLease;
  private final List<Participant> participants = new CopyOnWriteArrayList<>();
  private final Queue<Runnable> deferred = new ConcurrentLinkedQueue<>();
  private final PeriodicTasks tasks = new PeriodicTasks();

  /** The lease under which the calling thread's job took its lock. */
  @SuppressWarnings("ThreadLocalUsage") // A thread can use two vaults.
  private final ThreadLocal<Long> jobLease = new ThreadLocal<>();

  private volatile Host self;
  private volatile boolean leaving;
  private long lastRenewalNanos = System.nanoTime();
  private long steadySinceNanos = System.nanoTime();

  /** Takes a lease, and has the settings follow those of the vault. */
  Cluster(
      SharedBackend backend,
      VaultClock clock,
      boolean readOnly,
      HostIdentity identity,
      Settings settings) {
    this.store = new SharedStore(backend, this, clock, readOnly);
    this.config = new SharedConfig(store, settings);
    settings.share(config);
    participants.add(config);
    this.term = () -> settings.get(Setting.REMOTE_LEASE);
    this.leases = new Leases(backend, term);
    this.locks = new Locks(backend, leases, this);
    this.poll = new OpenFilesPoll(this, backend, store, leases);
    // A higher lease has only numbers for its packs that have never been used.
    this.newLease =
        () ->
            leases.take(
                identity.machine(),
                !readOnly,
                identity.id(),
                Location.LAST_PACK.get(store.committed()) >> LEASE_SHIFT);
    this.self = newLease.get();
  }

  /** The number above which a host numbers its packs under a lease. */
  static long lastPackBefore(long lease) {
    return lease << LEASE_SHIFT;
  }

  List<Participant> participants() {
    return participants;
  }

  /** Call it once the participants of the main branch have been added. */
  void start() {
    tasks.every("settings", () -> FOLLOW, config::reloadIfChanged);
    poll.answerIfPolled();
    tasks.every("lease", () -> term.get().dividedBy(RENEWALS_PER_TERM), this::renew);
    tasks.every("follower", () -> FOLLOW, store::catchUp);
    tasks.every(
        "open-files-poll",
        () -> CHORES,
        () -> {
          runDeferred();
          poll.answerIfPolled();
        });
  }

  SharedStore store() {
    return store;
  }

  Locks locks() {
    return locks;
  }

  OpenFilesPoll poll() {
    return poll;
  }

  /** They end when the vault closes. */
  PeriodicTasks tasks() {
    return tasks;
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

  void checkLease(long lease) {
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
              participants.forEach(each -> each.leaseReplaced(next.lease()));
              self = next;
            }
          });
    }
  }

  /** The predicate that the lease is still held. Fails if the calling job began under another. */
  StorageCommand.Cell leaseHeld() {
    Optional.ofNullable(jobLease.get()).ifPresent(this::checkLease);
    return self.cell();
  }

  /**
   * A commit was refused. It returns if the transaction may be run again, which none of a job may,
   * since a job keeps notes of its own as it goes.
   */
  void refused() {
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
  void runOrDefer(Runnable task) {
    try {
      task.run();
    } catch (VfsException e) {
      if (!e.mayPass()) {
        throw e;
      }
      deferred.add(task);
    }
  }

  /** Does what {@link #runOrDefer} had to put off. */
  void runDeferred() {
    if (!deferred.isEmpty()) {
      synchronized (deferred) {
        for (Runnable task = deferred.peek(); task != null; task = deferred.peek()) {
          try {
            task.run();
          } catch (VfsException e) {
            if (e.mayPass()) {
              throw e;
            }
            LOG.error("What an outage had put off has failed: {}", e.getMessage(), e);
          }
          deferred.remove();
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
      tasks.close();
      try {
        leases.end(self, List.of());
      } catch (VfsException e) {
        LOG.warn("The lease is left to run out: {}", e.getMessage());
      }
    }
  }
}
