package io.vaultfs.cluster;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.Mutations;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.StoredRows;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.store.VaultClock;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Commits each transaction by itself, to a backend that other hosts write to as well. It takes the
 * commit lock, catches up, runs the transaction, and commits if the last commit and the lease are
 * still what they were. So all transactions of all hosts are in one order, and each sees all before
 * it.
 */
final class SharedStore extends Store {
  private static final int MAX_ATTEMPTS = 5;
  private static final int JOURNAL_COMMITS = 4096;
  private static final int JOURNAL_PAGE = 256;

  private final SharedBackend backend;
  private final RecordCache cache;
  private final StoredRows rows;
  private final Cluster cluster;
  private final Lock writing = new ReentrantLock(true);
  private final ReadWriteLock reading = new ReentrantReadWriteLock();

  /** The cache has nothing older than this commit. Changed under this object's monitor. */
  private volatile Commit durable;

  SharedStore(SharedBackend backend, Cluster cluster, VaultClock clock, boolean readOnly) {
    super(backend, clock, readOnly);
    this.backend = backend;
    this.cache = new RecordCache(backend);
    this.rows = cache.rows();
    this.cluster = cluster;
    this.durable = new Commit(LAST_COMMIT.get(new StoredRows(backend)));
  }

  /** Each record that it sees was true at the last {@link #catchUp} or later. */
  @Override
  public <T> T read(Function<Rows, T> query) {
    reading.readLock().lock();
    try {
      return query.apply(rows);
    } finally {
      reading.readLock().unlock();
    }
  }

  /** If the commit lock is lost and another host commits meanwhile, the change is run again. */
  @Override
  public <T> T write(Function<Transaction, T> change) {
    checkWritable();
    Supplier<T> outcome = null;
    writing.lock();
    try {
      for (int attempt = 1; (outcome = attempt(change)) == null; attempt++) {
        cluster.refused();
        if (attempt == MAX_ATTEMPTS) {
          throw new VfsException(
              Reason.UNAVAILABLE,
              "the database keeps dropping this host's turn to write; check the network");
        }
      }
    } finally {
      writing.unlock();
    }
    return outcome.get();
  }

  private <T> @Nullable Supplier<T> attempt(Function<Transaction, T> change) {
    StorageCommand.Cell lease = cluster.leaseHeld();
    StorageCommand.Cell counter = LAST_COMMIT.is(0);
    try (SharedBackend.Turn lock = backend.turn(counter.collection(), counter.key())) {
      if (!Arrays.equals(lock.value(), LAST_COMMIT.is(durable.number()).value())) {
        catchUp();
      }
      Commit before = durable;
      List<StorageCommand.Cell> predicates = List.of(LAST_COMMIT.is(before.number()), lease);
      // Other hosts are waiting, so only a batch that brings content waits for uploads.
      return runAlone(
          before.next(),
          rows,
          change,
          batch ->
              committer()
                  .commit(
                      batch,
                      batch.bringsContent(),
                      mutations -> apply(batch.commit(), mutations, predicates, lock)));
    }
  }

  private boolean apply(
      Commit commit,
      Mutations mutations,
      List<StorageCommand.Cell> predicates,
      SharedBackend.Turn lock) {
    List<StorageCommand.Cell> cells = mutations.cells(rows);
    cells.add(RemoteChange.JOURNAL.cell(commit.key(), RemoteChange.of(cells)));
    cells.add(
        RemoteChange.JOURNAL.cell(
            Key.EMPTY.number(Math.max(0, commit.number() - JOURNAL_COMMITS)), null));
    if (!lock.commit(new StorageCommand(predicates, cells))) {
      return false;
    }
    synchronized (this) {
      // Another thread may have found the commit in the journal already, and later ones too.
      if (durable.next().equals(commit)) {
        cache.written(cells);
        advanceTo(commit);
      }
    }

    return true;
  }

  @Override
  public void catchUp() {
    List<Row<RemoteChange>> page;
    do {
      page = rows.scan(RemoteChange.JOURNAL, durable.next().key(), null, JOURNAL_PAGE);
      page.forEach(row -> takeIn(new Commit(row.key().parse().number()), row.value()));
    } while (page.size() == JOURNAL_PAGE);
  }

  private synchronized void takeIn(Commit commit, RemoteChange recorded) {
    if (commit.compareTo(durable) > 0) {
      RemoteChange change = durable.next().equals(commit) ? recorded : RemoteChange.UNKNOWN;
      cache.forget(change);
      cluster.participants().forEach(each -> each.changedElsewhere(change));
      advanceTo(commit);
    }
  }

  private void advanceTo(Commit commit) {
    durable = commit;
    noteChange();
    noteCommit();
  }

  /**
   * Runs work once all queries and transactions that have begun are over, and with no transaction
   * beside it.
   */
  void betweenTransactions(Runnable work) {
    writing.lock();
    try {
      awaitQueries();
      work.run();
    } finally {
      writing.unlock();
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // Getting the lock is all that it is for.
  private void awaitQueries() {
    reading.writeLock().lock();
    reading.writeLock().unlock();
  }

  /** It catches up too. */
  @Override
  public void sync() {
    if (!isReadOnly() && !isClosed()) {
      cluster.participants().forEach(Participant::commitBuffered);
      committer().packs().syncPacks();
      if (committer().packs().hasSynced()) {
        commitNothing();
      }
    }
    catchUp();
  }

  /** A commit of no more than the steps have. Like any, it fails if its job's lease is over. */
  void commitNothing() {
    // Any note makes a transaction worth committing.
    update(transaction -> transaction.note(this));
  }

  @Override
  public Rows present() {
    return rows;
  }

  @Override
  public Rows committed() {
    return rows;
  }

  @Override
  public Rows asOf(Commit commit) {
    if (commit.compareTo(durable) > 0) {
      catchUp();
    }
    return rows.asOf(commit);
  }

  @Override
  public Commit durable() {
    return durable;
  }

  @Override
  public Set<Key> uncommittedKeys(Table<?> table) {
    return Set.of();
  }

  @Override
  public long uncommittedBytes() {
    return cluster.participants().stream().mapToLong(Participant::bufferedBytes).sum();
  }

  /** A commit that fails takes only its own transaction along. */
  @Override
  public Optional<VfsException> failure() {
    return Optional.empty();
  }

  @Override
  public void close() {
    try {
      if (!isClosed()) {
        cluster.participants().forEach(Participant::commitBuffered);
      }
    } finally {
      markClosed();
    }
  }
}
