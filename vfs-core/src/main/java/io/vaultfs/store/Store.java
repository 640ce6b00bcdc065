package io.vaultfs.store;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs transactions on an in-memory batch that readers see at once, and commits each batch to the
 * backend as one synced transaction while the next one fills.
 */
public final class Store implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Store.class);
  public static final Counter LAST_COMMIT = new Counter("commit");

  /** A batch of this weight is committed without waiting for the interval. */
  private static final long COMMIT_WEIGHT = 16L << 20;

  /** Writers wait while the filling batch has this weight. */
  private static final long MAX_WEIGHT = 48L << 20;

  private final StorageBackend backend;
  private final StoredRows stored;
  private final InstantSource clock;
  private final boolean readOnly;
  private final List<CommitStep> steps = new CopyOnWriteArrayList<>();
  private final CommitTimer timer;

  /** Guards the batches. No commit, and no read of file data for a caller, runs under it. */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  /** Held for the whole of a commit. Taken before {@link #lock}, never after. */
  private final Lock commitLock = new ReentrantLock();

  private volatile Batch filling;
  private volatile @Nullable Batch committing;
  private Rows belowFilling;
  private volatile Commit durable;
  private volatile @Nullable VfsException failure;
  private volatile boolean closed;
  private final AtomicLong generation = new AtomicLong();
  private final List<Runnable> commitListeners = new CopyOnWriteArrayList<>();

  public Store(
      StorageBackend backend, InstantSource clock, Duration commitInterval, boolean readOnly) {
    this.backend = backend;
    this.stored = new StoredRows(backend);
    this.clock = clock;
    this.readOnly = readOnly;
    this.durable = new Commit(LAST_COMMIT.get(stored));
    this.filling = new Batch(durable.next());
    this.belowFilling = new CachedRows(stored);
    this.timer = new CommitTimer(commitInterval, this::sync);
  }

  public void addStep(CommitStep step) {
    steps.add(step);
  }

  /** Runs a task, which must be quick, whenever {@link #durable} has moved on. */
  public void onCommit(Runnable listener) {
    commitListeners.add(listener);
  }

  /** A number that grows with each transaction that changes something. */
  public long generation() {
    return generation.get();
  }

  /** Runs a query on the present. No transaction runs meanwhile, so keep it short. */
  public <T> T read(Function<Rows, T> query) {
    lock.readLock().lock();
    try {
      return query.apply(new BatchRows(filling, belowFilling));
    } finally {
      lock.readLock().unlock();
    }
  }

  /** Runs a transaction. Nothing else reads or writes meanwhile, so keep it short. */
  public <T> T write(Function<Transaction, T> change) {
    if (filling.weight() >= MAX_WEIGHT) {
      sync();
    }
    Transaction transaction;
    T result;
    lock.writeLock().lock();
    try {
      checkWritable();
      transaction = new Transaction(filling, belowFilling, clock.instant());
      try {
        result = change.apply(transaction);
      } catch (RuntimeException | Error e) {
        transaction.rollBack();
        throw e;
      }
      if (transaction.finish()) {
        generation.incrementAndGet();
        timer.changed(filling.weight() >= COMMIT_WEIGHT);
      }
    } finally {
      lock.writeLock().unlock();
    }
    transaction.runFollowUps();
    return result;
  }

  /** {@link #write} for a change that has no result. */
  public void update(Consumer<Transaction> change) {
    write(
        transaction -> {
          change.accept(transaction);
          return true;
        });
  }

  /** The present, for long reads. Transactions run between calls on it. */
  public Rows present() {
    return new Rows() {
      @Override
      public <V> @Nullable V get(Table<V> table, Key key) {
        return read(rows -> Optional.ofNullable(rows.get(table, key))).orElse(null);
      }

      @Override
      public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
        return read(rows -> rows.scan(table, from, to, limit));
      }
    };
  }

  /** The latest durable state. Each call on it may see a later commit than the one before. */
  public Rows committed() {
    return stored;
  }

  /** The tables with history as of a durable commit that is still kept. */
  public Rows asOf(Commit commit) {
    return new PastRows(stored, commit);
  }

  /** Runs a query on one durable state, without holding up transactions or commits. */
  public void readSnapshot(Consumer<Rows> query) {
    try (StorageSnapshot snapshot = backend.snapshot()) {
      query.accept(new StoredRows(snapshot));
    }
  }

  /** Returns when every earlier transaction is durable. Callers at the same time share a commit. */
  public void sync() {
    Commit wanted = filling.commit();
    commitLock.lock();
    try {
      checkNotFailed();
      if (durable.compareTo(wanted) < 0 && hasWork()) {
        commit(seal());
      }
    } finally {
      commitLock.unlock();
    }
  }

  private boolean hasWork() {
    boolean work = filling.weight() > 0;
    for (CommitStep step : steps) {
      work |= step.hasWork();
    }
    return work && !readOnly;
  }

  private Batch seal() {
    lock.writeLock().lock();
    try {
      Batch batch = filling;
      committing = batch;
      belowFilling = new BatchRows(batch, belowFilling);
      filling = new Batch(batch.commit().next());
      timer.sealed();
      return batch;
    } finally {
      lock.writeLock().unlock();
    }
  }

  /** After a failure the batch stays in memory, where reads go on finding it. */
  private void commit(Batch batch) {
    try {
      if (!backend.commit(commandFor(batch))) {
        throw new VfsException(Reason.IO_ERROR, "another process has written to the store");
      }
    } catch (RuntimeException | Error e) {
      VfsException cause = VfsException.io("a commit failed, so the vault takes no changes", e);
      failure = cause;
      LOG.error("Commit {} failed: {}", batch.commit().number(), e.getMessage(), e);
      throw cause;
    }
    for (CommitStep step : steps) {
      step.committed();
    }
    lock.writeLock().lock();
    try {
      committing = null;
      belowFilling = new CachedRows(stored);
      durable = batch.commit();
    } finally {
      lock.writeLock().unlock();
    }
    commitListeners.forEach(Runnable::run);
  }

  private StorageCommand commandFor(Batch batch) {
    Mutations out = new Mutations(batch.commit());
    batch.writeTo(out);
    for (CommitStep step : steps) {
      step.contribute(batch, out);
    }
    LAST_COMMIT.set(out, batch.commit().number());
    Long before = durable.number() == 0 ? null : durable.number();
    try (StorageSnapshot replaced = backend.snapshot()) {
      return new StorageCommand(
          List.of(out.cell(Counter.TABLE, LAST_COMMIT.key(), before)), out.cells(replaced));
    }
  }

  /** Throws what a transaction would, if the store takes none. */
  public void checkWritable() {
    checkNotFailed();
    if (readOnly) {
      throw new VfsException(Reason.READ_ONLY, "the vault is open read-only");
    }
    if (closed) {
      throw new VfsException(Reason.IO_ERROR, "the vault is closed");
    }
  }

  private void checkNotFailed() {
    VfsException cause = failure;
    if (cause != null) {
      throw new VfsException(cause.reason(), requireNonNull(cause.getMessage()));
    }
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  public Commit durable() {
    return durable;
  }

  public Instant now() {
    return clock.instant();
  }

  /** The keys that have changed since {@link #durable}. Call it within a transaction. */
  public Set<Key> uncommittedKeys(Table<?> table) {
    Set<Key> keys = new HashSet<>(filling.changedKeys(table));
    Batch sealed = committing;
    if (sealed != null) {
      keys.addAll(sealed.changedKeys(table));
    }
    return keys;
  }

  /** An estimate of what a crash would lose. */
  public long uncommittedBytes() {
    Batch sealed = committing;
    return filling.weight() + (sealed == null ? 0 : sealed.weight());
  }

  public Optional<VfsException> failure() {
    return Optional.ofNullable(failure);
  }

  /** Commits what is left. The backend stays open. */
  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      closed = true;
    } finally {
      lock.writeLock().unlock();
    }
    timer.close();
    sync();
  }
}
