package io.vaultfs.store;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs transactions on an in-memory batch that readers see at once, and commits each batch to the
 * backend as one synced transaction while the next one fills.
 */
public final class LocalStore extends Store {
  private static final Logger LOG = LoggerFactory.getLogger(LocalStore.class);

  /** A batch of this weight is committed without waiting for the interval. */
  private static final long COMMIT_WEIGHT = 16L << 20;

  /** Writers wait while the filling batch has this weight. */
  private static final long MAX_WEIGHT = 48L << 20;

  private final StorageBackend backend;
  private final StoredRows stored;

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

  public LocalStore(
      StorageBackend backend, InstantSource clock, Duration commitInterval, boolean readOnly) {
    super(backend, clock, readOnly);
    this.backend = backend;
    this.stored = new StoredRows(backend);
    this.durable = new Commit(LAST_COMMIT.get(stored));
    this.filling = new Batch(durable.next());
    this.belowFilling = new CachedRows(stored);
    this.timer = new CommitTimer(commitInterval, this::sync);
  }

  @Override
  public <T> T read(Function<Rows, T> query) {
    lock.readLock().lock();
    try {
      return query.apply(new BatchRows(filling, belowFilling));
    } finally {
      lock.readLock().unlock();
    }
  }

  @Override
  public <T> T write(Function<Transaction, T> change) {
    if (filling.weight() >= MAX_WEIGHT) {
      sync();
    }
    Transaction transaction;
    T result;
    lock.writeLock().lock();
    try {
      checkWritable();
      transaction = new Transaction(filling, belowFilling, clock().read());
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

  @Override
  public Rows present() {
    return new PresentRows(this, rows -> rows);
  }

  @Override
  public Rows committed() {
    return stored;
  }

  @Override
  public Rows asOf(Commit commit) {
    return new PastRows(stored, commit);
  }

  /** Callers at the same time share a commit. */
  @Override
  public void sync() {
    Commit wanted = filling.commit();
    commitLock.lock();
    try {
      checkNotFailed();
      Batch postponed = committing;
      if (postponed != null) {
        commit(postponed);
        restTimerIfIdle();
      }
      if (durable.compareTo(wanted) < 0
          && (filling.weight() > 0 || stepsHaveWork())
          && !isReadOnly()) {
        commit(seal());
      }
    } finally {
      commitLock.unlock();
    }
  }

  private void restTimerIfIdle() {
    lock.writeLock().lock();
    try {
      if (filling.weight() == 0) {
        timer.sealed();
      }
    } finally {
      lock.writeLock().unlock();
    }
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

  /**
   * After a failure the batch stays in memory, where reads go on finding it. If only the packs'
   * server was away, the next sync tries again.
   */
  private void commit(Batch batch) {
    try {
      if (!backend.commit(commandFor(batch))) {
        throw new VfsException(Reason.IO_ERROR, "another process has written to the store");
      }
    } catch (RuntimeException | Error e) {
      if (e instanceof VfsException known && known.reason() == Reason.UNAVAILABLE) {
        retryLater();
        throw known;
      }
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

  private void retryLater() {
    lock.writeLock().lock();
    try {
      timer.changed(false);
    } finally {
      lock.writeLock().unlock();
    }
  }

  private StorageCommand commandFor(Batch batch) {
    Mutations out = mutationsOf(batch);
    try (StorageSnapshot replaced = backend.snapshot()) {
      return new StorageCommand(List.of(LAST_COMMIT.is(durable.number())), out.cells(replaced));
    }
  }

  @Override
  public Commit durable() {
    return durable;
  }

  @Override
  public Set<Key> uncommittedKeys(Table<?> table) {
    Set<Key> keys = new HashSet<>(filling.changedKeys(table));
    Batch sealed = committing;
    if (sealed != null) {
      keys.addAll(sealed.changedKeys(table));
    }
    return keys;
  }

  @Override
  public long uncommittedBytes() {
    Batch sealed = committing;
    return filling.weight() + (sealed == null ? 0 : sealed.weight());
  }

  @Override
  public Optional<VfsException> failure() {
    return Optional.ofNullable(failure);
  }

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
