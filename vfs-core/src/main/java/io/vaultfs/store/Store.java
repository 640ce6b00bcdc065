package io.vaultfs.store;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageSnapshot;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs transactions and queries on the tables of a backend. */
public abstract sealed class Store implements AutoCloseable permits LocalStore, SharedStore {
  public static final Counter LAST_COMMIT = new Counter("commit");

  final List<CommitStep> steps = new CopyOnWriteArrayList<>();
  final List<Runnable> commitListeners = new CopyOnWriteArrayList<>();
  final AtomicLong generation = new AtomicLong();
  volatile boolean closed;

  private final StorageBackend backend;
  private final VaultClock clock;
  private final boolean readOnly;

  Store(StorageBackend backend, InstantSource clock, boolean readOnly) {
    this.backend = backend;
    this.clock =
        clock instanceof VaultClock watched ? watched : new VaultClock(clock, System::nanoTime);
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
  public final void readSnapshot(Consumer<Rows> query) {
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

  public final void addStep(CommitStep step) {
    steps.add(step);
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

  final boolean stepsHaveWork() {
    return steps.stream().anyMatch(CommitStep::hasWork);
  }

  /** All that a batch's commit writes, but for past records. */
  final Mutations mutationsOf(Batch batch) {
    Mutations out = new Mutations(batch.commit());
    batch.writeTo(out);
    for (CommitStep step : steps) {
      step.contribute(batch, out);
    }
    LAST_COMMIT.set(out, batch.commit().number());
    return out;
  }
}
