package io.vaultfs.store;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Commits each transaction by itself, to a backend that other hosts write to as well. It takes its
 * turn, catches up, runs the transaction, and commits if the last commit and the lease are still
 * what they were. So all transactions of all hosts are in one order, and each sees all before it.
 */
public final class SharedStore extends Store {
  private static final int MAX_ATTEMPTS = 5;
  private static final int JOURNAL_COMMITS = 4096;
  private static final int JOURNAL_PAGE = 256;

  private final SharedBackend backend;
  private final RecordCache cache;
  private final StoredRows rows;
  private final List<Consumer<ForeignChange>> followers = new CopyOnWriteArrayList<>();
  private final List<Backlog> backlogs = new CopyOnWriteArrayList<>();
  private final Lock writing = new ReentrantLock(true);
  private final ReadWriteLock reading = new ReentrantReadWriteLock();
  private @Nullable Fence fence;

  /** The cache has nothing older than this commit. Changed under this object's monitor. */
  private volatile Commit durable;

  public SharedStore(SharedBackend backend, InstantSource clock, boolean readOnly) {
    super(backend, clock, readOnly);
    this.backend = backend;
    this.cache = new RecordCache(backend);
    this.rows = new StoredRows(cache);
    this.durable = new Commit(LAST_COMMIT.get(new StoredRows(backend)));
  }

  /** Changes that a host keeps to itself for a while. */
  public interface Backlog {
    long bytes();

    void commit();
  }

  /** Call it before the first transaction. */
  public void fenceBy(Fence lease) {
    fence = lease;
  }

  public void addBacklog(Backlog backlog) {
    backlogs.add(backlog);
  }

  /** The follower is told before anything is read of a commit, and must be quick. */
  public void onForeignChange(Consumer<ForeignChange> follower) {
    followers.add(follower);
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

  /** If the turn is lost and another host commits meanwhile, the change is run again. */
  @Override
  public <T> T write(Function<Transaction, T> change) {
    checkWritable();
    Outcome<T> outcome = null;
    writing.lock();
    try {
      for (int attempt = 1; (outcome = attempt(change)) == null; attempt++) {
        requireNonNull(fence).refused();
        if (attempt == MAX_ATTEMPTS) {
          throw new VfsException(
              Reason.UNAVAILABLE,
              "the database keeps dropping this host's turn to write; check the network");
        }
      }
    } finally {
      writing.unlock();
    }
    outcome.transaction.runFollowUps();
    return outcome.result;
  }

  private record Outcome<T>(Transaction transaction, T result) {}

  private <T> @Nullable Outcome<T> attempt(Function<Transaction, T> change) {
    StorageCommand.Cell lease = requireNonNull(fence).held();
    try (SharedBackend.Turn turn = backend.turn(Counter.TABLE.name(), LAST_COMMIT.key().bytes())) {
      if (!Arrays.equals(turn.value(), LAST_COMMIT.is(durable.number()).value())) {
        catchUp();
      }
      Commit before = durable;
      Batch batch = new Batch(before.next());
      Transaction transaction = new Transaction(batch, rows, clock().read());
      boolean stands = false;
      try {
        T result = change.apply(transaction);
        stands =
            !transaction.finish()
                || commit(batch, List.of(LAST_COMMIT.is(before.number()), lease), turn);
        return stands ? new Outcome<>(transaction, result) : null;
      } finally {
        if (!stands) {
          transaction.rollBack();
        }
      }
    }
  }

  private boolean commit(
      Batch batch, List<StorageCommand.Cell> predicates, SharedBackend.Turn turn) {
    Commit commit = batch.commit();
    Mutations out = mutationsOf(batch);
    List<StorageCommand.Cell> cells = out.cells(cache);
    ForeignChange entry = ForeignChange.of(cells);
    cells.add(out.cell(ForeignChange.JOURNAL, commit.key(), entry));
    cells.add(
        out.cell(
            ForeignChange.JOURNAL,
            Key.EMPTY.number(Math.max(0, commit.number() - JOURNAL_COMMITS)),
            null));
    if (!turn.commit(new StorageCommand(predicates, cells))) {
      return false;
    }
    synchronized (this) {
      // Another thread may have found the commit in the journal already, and later ones too.
      if (durable.next().equals(commit)) {
        cache.written(cells);
        advanceTo(commit);
      }
    }
    steps.forEach(CommitStep::committed);
    return true;
  }

  @Override
  public void catchUp() {
    List<Row<ForeignChange>> page;
    do {
      page = rows.scan(ForeignChange.JOURNAL, durable.next().key(), null, JOURNAL_PAGE);
      page.forEach(row -> takeIn(new Commit(row.key().parse().number()), row.value()));
    } while (page.size() == JOURNAL_PAGE);
  }

  private synchronized void takeIn(Commit commit, ForeignChange recorded) {
    if (commit.compareTo(durable) > 0) {
      ForeignChange change = durable.next().equals(commit) ? recorded : ForeignChange.UNKNOWN;
      cache.forget(change);
      followers.forEach(follower -> follower.accept(change));
      advanceTo(commit);
    }
  }

  private void advanceTo(Commit commit) {
    durable = commit;
    generation.incrementAndGet();
    commitListeners.forEach(Runnable::run);
  }

  /**
   * Runs work once all queries and transactions that have begun are over, and with no transaction
   * beside it.
   */
  public void betweenTransactions(Runnable work) {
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
    if (!isReadOnly() && !closed) {
      backlogs.forEach(Backlog::commit);
      steps.forEach(CommitStep::prepare);
      if (stepsHaveWork()) {
        commitNothing();
      }
    }
    catchUp();
  }

  /** A commit of no more than the steps have. Like any, it fails if its job's lease is over. */
  public void commitNothing() {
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
    return new PastRows(rows, commit);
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
    return backlogs.stream().mapToLong(Backlog::bytes).sum();
  }

  /** A commit that fails takes only its own transaction along. */
  @Override
  public Optional<VfsException> failure() {
    return Optional.empty();
  }

  @Override
  public void close() {
    try {
      if (!closed) {
        backlogs.forEach(Backlog::commit);
      }
    } finally {
      closed = true;
    }
  }
}
