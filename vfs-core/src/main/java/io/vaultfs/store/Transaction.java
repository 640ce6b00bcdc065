package io.vaultfs.store;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One atomic change. It sees its own writes, and leaves no trace if it throws. */
public final class Transaction extends BatchRows implements WriteAccount {
  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();

  /** The value, its encoding, the backend's copy, and room for the rest of the program. */
  private static final int COPIES_IN_A_COMMIT = 4;

  private static final long HEAP_BYTES_PER_KEY = 512;

  private final Batch batch;
  private final VaultClock.Reading time;
  private final List<Undo<?>> undoLog = new ArrayList<>();
  private final List<Runnable> followUps = new ArrayList<>(0);
  private final List<Object> notes = new ArrayList<>(0);
  private final List<Runnable> reversals = new ArrayList<>(0);
  private long heldBytes;
  private int newKeys;

  Transaction(Batch batch, Rows below, VaultClock.Reading time) {
    super(batch, below);
    this.batch = batch;
    this.time = time;
  }

  public Instant now() {
    return time.now();
  }

  /** The commit that this change will be part of. */
  @Override
  public Commit commit() {
    return batch.commit();
  }

  public <V> void put(Table<V> table, Key key, V value) {
    set(table, key, Optional.of(value));
  }

  public <V> void delete(Table<V> table, Key key) {
    set(table, key, Optional.empty());
  }

  @Override
  public void bringsContent() {
    batch.markContent();
  }

  /** Undoes something in memory, should the change fail or have to be run again. */
  public void unlessApplied(Runnable reversal) {
    reversals.add(reversal);
  }

  @Override
  public void hold(long bytes) {
    heldBytes += bytes;
    // A batch that the heap cannot encode would keep every later change from being committed too.
    if (heldBytes * COPIES_IN_A_COMMIT + newKeys * HEAP_BYTES_PER_KEY > HEAP_BYTES) {
      throw new VfsException(
          Reason.OUT_OF_RANGE,
          "the change is too large for one commit, so nothing was changed; do it in parts, or raise -Xmx in VAULTFS_JAVA_OPTS");
    }
  }

  /** Leaves something for a {@link CommitStep} to write with this change. */
  public void note(Object note) {
    notes.add(note);
  }

  /** Runs the task once the change has been applied and the store's lock released. */
  public void afterwards(Runnable task) {
    followUps.add(task);
  }

  private <V> void set(Table<V> table, Key key, Optional<V> value) {
    Map<Key, Optional<V>> changes = batch.changesToWrite(table);
    Optional<V> before = changes.get(key);
    // Noted first, so that the change can be undone wherever the heap runs out.
    undoLog.add(new Undo<>(changes, key, before));
    changes.put(key, value);
    if (before == null) {
      newKeys++;
    }
    long replaced = before == null || before.isEmpty() ? 0 : table.extraBytes(before.get());
    hold(value.isEmpty() ? 0 : Math.max(0, table.extraBytes(value.get()) - replaced));
  }

  /** Whether the key has been put or deleted since the batch began. */
  public boolean hasChanged(Table<?> table, Key key) {
    return batch.changes(table).containsKey(key);
  }

  /** About what the change adds to its commit. */
  public long weight() {
    return heldBytes + (long) newKeys * Batch.CHANGE_BYTES;
  }

  /** Keeps the changes, and returns whether there were any. */
  boolean finish() {
    if (undoLog.isEmpty() && notes.isEmpty()) {
      return false;
    }
    batch.record(time, weight(), notes);
    return true;
  }

  void rollBack() {
    reversals.forEach(Runnable::run);
    for (int i = undoLog.size() - 1; i >= 0; i--) {
      undoLog.get(i).run();
    }
  }

  <T> T followUp(T result) {
    followUps.forEach(Runnable::run);
    return result;
  }

  private record Undo<T>(Map<Key, T> changes, Key key, @Nullable T before) {
    void run() {
      if (before == null) {
        changes.remove(key);
      } else {
        changes.put(key, before);
      }
    }
  }
}
