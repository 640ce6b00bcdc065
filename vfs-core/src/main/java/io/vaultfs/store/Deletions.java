package io.vaultfs.store;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Deletes many records in short transactions, so that writers are not held up. */
public final class Deletions {
  private static final int ROWS_PER_TRANSACTION = 256;

  private final Store store;
  private final boolean dryRun;
  private final List<Consumer<Transaction>> queued = new ArrayList<>();

  public Deletions(Store store, boolean dryRun) {
    this.store = store;
    this.dryRun = dryRun;
  }

  /** Deletes the durable rows whose keys start with a prefix. */
  public void deleteAll(Table<?> table, Key prefix) {
    store.committed().all(table, prefix).forEach(row -> delete(table, row.key()));
  }

  /** The same for the values that commits have replaced. */
  public void deletePast(Table<?> table, Key prefix) {
    deleteAll(PastRecord.TABLE, table.historyPrefix().append(prefix));
  }

  public void delete(Table<?> table, Key key) {
    add(transaction -> transaction.delete(table, key));
  }

  public void add(Consumer<Transaction> deletion) {
    queued.add(deletion);
    if (queued.size() == ROWS_PER_TRANSACTION) {
      flush();
    }
  }

  /** Makes the deletions so far durable. */
  public void commit() {
    flush();
    store.sync();
  }

  private void flush() {
    if (!dryRun) {
      store.update(transaction -> queued.forEach(deletion -> deletion.accept(transaction)));
    }
    queued.clear();
  }
}
