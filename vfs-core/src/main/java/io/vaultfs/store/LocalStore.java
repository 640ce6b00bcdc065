package io.vaultfs.store;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import java.time.Duration;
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
  private static final long COMMIT_WEIGHT =
      Math.min(16L << 20, Runtime.getRuntime().maxMemory() / 48);

  /** Writers wait while the filling batch has this weight. */
  private static final long MAX_WEIGHT = 3 * COMMIT_WEIGHT;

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
      StorageBackend backend, VaultClock clock, Duration commitInterval, boolean readOnly) {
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
    if (failure != null || filling.weight() >= MAX_WEIGHT) {
      sync();
    }
    Transaction transaction;
    T result;
    lock.writeLock().lock();
    try {
      checkWritable();
      transaction = new Transaction(filling, belowFilling, clock().read());
      boolean changed;
      try {
        result = change.apply(transaction);
        changed = transaction.finish();
      } catch (RuntimeException | Error e) {
        transaction.rollBack();
        throw e;
      }
      if (changed) {
        noteChange();
        timer.changed(filling.weight() >= COMMIT_WEIGHT);
      }
    } finally {
      lock.writeLock().unlock();
    }
    return transaction.followUp(result);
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
    return stored.asOf(commit);
  }

  /** Callers at the same time share a commit. */
  @Override
  public void sync() {
    Commit wanted = filling.commit();
    commitLock.lock();
    try {
      Batch postponed = committing;
      if (postponed != null) {
        commit(postponed);
        restTimerIfIdle();
      }
      if (durable.compareTo(wanted) < 0
          && (filling.weight() > 0 || committer().packs().hasUncommitted())
          && !isReadOnly()) {
        commit(freeze());
      }
    } finally {
      commitLock.unlock();
    }
  }

  private void restTimerIfIdle() {
    lock.writeLock().lock();
    try {
      if (filling.weight() == 0) {
        timer.frozen();
      }
    } finally {
      lock.writeLock().unlock();
    }
  }

  private Batch freeze() {
    lock.writeLock().lock();
    try {
      Batch batch = filling;
      // Made first, so that an exhausted heap leaves all as it was.
      Rows below = new BatchRows(batch, belowFilling);
      Batch next = new Batch(batch.commit().next());
      committing = batch;
      belowFilling = below;
      filling = next;
      timer.frozen();
      return batch;
    } finally {
      lock.writeLock().unlock();
    }
  }

  /**
   * After a failure the batch stays in memory, where reads go on finding it, and the timer or the
   * next caller tries again. A backend applies all of a command or nothing, so that is safe.
   */
  private void commit(Batch batch) {
    try {
      if (!committer().commit(batch, true, mutations -> apply(batch, mutations))) {
        throw new VfsException(
            Reason.IO_ERROR, "the store is not as the last commit left it; mount again");
      }
    } catch (RuntimeException | Error e) {
      retryLater();
      VfsException.rethrowIfUnavailable(e);
      VfsException cause =
          VfsException.io("a commit failed, so the vault takes no changes until one succeeds", e);
      if (failure == null) {
        LOG.error("Commit {} failed: {}", batch.commit().number(), e.getMessage(), e);
      }
      failure = cause;
      throw cause;
    }
    if (failure != null) {
      failure = null;
      LOG.info(
          "Commit {} has succeeded, so the vault takes changes again", batch.commit().number());
    }
    noteCommit();
  }

  private boolean apply(Batch batch, Mutations mutations) {
    // Made first, so that an exhausted heap cannot part the backend from what is noted below.
    Rows after = new CachedRows(stored);
    List<StorageCommand.Cell> cells;
    try (StorageSnapshot replaced = backend.snapshot()) {
      cells = mutations.cells(new StoredRows(replaced));
    }
    if (!backend.commit(new StorageCommand(List.of(LAST_COMMIT.is(durable.number())), cells))) {
      return false;
    }
    lock.writeLock().lock();
    try {
      committing = null;
      belowFilling = after;
      durable = batch.commit();
    } finally {
      lock.writeLock().unlock();
    }
    return true;
  }

  private void retryLater() {
    lock.writeLock().lock();
    try {
      timer.changed(false);
    } finally {
      lock.writeLock().unlock();
    }
  }

  @Override
  public Commit durable() {
    return durable;
  }

  @Override
  public Set<Key> uncommittedKeys(Table<?> table) {
    Set<Key> keys = new HashSet<>(filling.keysOf(table));
    Batch frozen = committing;
    if (frozen != null) {
      keys.addAll(frozen.keysOf(table));
    }
    return keys;
  }

  @Override
  public long uncommittedBytes() {
    Batch frozen = committing;
    return filling.weight() + (frozen == null ? 0 : frozen.weight());
  }

  @Override
  public Optional<VfsException> failure() {
    return Optional.ofNullable(failure);
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      markClosed();
    } finally {
      lock.writeLock().unlock();
    }
    timer.close();
    sync();
  }
}
