package io.vaultfs.store;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageSnapshot;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs transactions and queries on the tables of a backend. */
public abstract class Store implements AutoCloseable {
  public static final Counter LAST_COMMIT = new Counter("commit");

  private final List<Runnable> commitListeners = new CopyOnWriteArrayList<>();
  private final AtomicLong generation = new AtomicLong();

  private final StorageBackend backend;
  private final VaultClock clock;
  private final boolean readOnly;
  private volatile @Nullable Committer committer;
  private volatile boolean closed;

  protected Store(StorageBackend backend, VaultClock clock, boolean readOnly) {
    this.backend = backend;
    this.clock = clock;
    this.readOnly = readOnly;
  }

  /** Runs a query on the present. Transactions may have to wait for it, so keep it short. */
  public abstract <T> T read(Function<Rows, T> query);

  /** Runs a transaction. No other runs meanwhile, so keep it short. */
  public abstract <T> T write(Function<Transaction, T> change);

  /** {@link #write} for a change that has no result. */
  public final void update(Consumer<Transaction> change) {
    write(
        transaction -> {
          change.accept(transaction);
          return true;
        });
  }

  /** The present, for long reads. Transactions run between calls on it. */
  public abstract Rows present();

  /** The latest durable state. Each call on it may see a later commit than the one before. */
  public abstract Rows committed();

  /** The tables with history as of a durable commit that is still kept. */
  public abstract Rows asOf(Commit commit);

  /** Runs a query on one durable state, without holding up transactions or commits. */
  public final void readView(Consumer<Rows> query) {
    try (StorageSnapshot snapshot = backend.snapshot()) {
      query.accept(new StoredRows(snapshot));
    }
  }

  /** Returns when every earlier change is durable. */
  public abstract void sync();

  /** Takes in all that other hosts have committed, if there can be any. */
  public void catchUp() {}

  public abstract Commit durable();

  /** The keys that have changed since {@link #durable}. Call it within a transaction. */
  public abstract Set<Key> uncommittedKeys(Table<?> table);

  /** An estimate of what a crash would lose. */
  public abstract long uncommittedBytes();

  /** Why the last commit has failed. It takes no changes until another try has succeeded. */
  public abstract Optional<VfsException> failure();

  /** Commits what is left. The backend stays open. */
  @Override
  public abstract void close();

  /** Call it once, before the first transaction. The committer's steps read from this store. */
  public final void commitWith(Committer chosen) {
    committer = chosen;
  }

  protected final Committer committer() {
    return requireNonNull(committer);
  }

  /** Runs a task, which must be quick, whenever {@link #durable} has moved on. */
  public final void onCommit(Runnable listener) {
    commitListeners.add(listener);
  }

  /** A number that grows with each transaction that changes something. */
  public final long generation() {
    return generation.get();
  }

  /** Fails if the store is read-only or closed. */
  public final void checkWritable() {
    if (readOnly) {
      throw new VfsException(Reason.READ_ONLY, "the vault is open read-only");
    }
    if (closed) {
      throw new VfsException(Reason.IO_ERROR, "the vault is closed");
    }
  }

  public final boolean isReadOnly() {
    return readOnly;
  }

  public final VaultClock clock() {
    return clock;
  }

  public final Instant now() {
    return clock.instant();
  }

  protected final void noteChange() {
    generation.incrementAndGet();
  }

  protected final void noteCommit() {
    commitListeners.forEach(Runnable::run);
  }

  protected final boolean isClosed() {
    return closed;
  }

  protected final void markClosed() {
    closed = true;
  }

  /**
   * Runs a change as a batch of its own. Returns null, with the change undone, if {@code committer}
   * returns false. Otherwise what it returns runs the change's follow-ups and gives its result.
   */
  protected final <T> @Nullable Supplier<T> runAlone(
      Commit commit, Rows rows, Function<Transaction, T> change, Predicate<Batch> committer) {
    Batch batch = new Batch(commit);
    Transaction transaction = new Transaction(batch, rows, clock.read());
    boolean stands = false;
    try {
      T result = change.apply(transaction);
      stands = !transaction.finish() || committer.test(batch);
      return stands ? () -> transaction.followUp(result) : null;
    } finally {
      if (!stands) {
        transaction.rollBack();
      }
    }
  }
}
