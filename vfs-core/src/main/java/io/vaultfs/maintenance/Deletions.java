package io.vaultfs.maintenance;

import io.vaultfs.store.Key;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Deletes many records in short transactions, so that writers get their turn. */
final class Deletions {
  private static final int ROWS_PER_TRANSACTION = 256;

  private final Store store;
  private final boolean dryRun;
  private final List<Consumer<Transaction>> queued = new ArrayList<>();

  Deletions(Store store, boolean dryRun) {
    this.store = store;
    this.dryRun = dryRun;
  }

  void delete(Table<?> table, Key key) {
    add(transaction -> transaction.delete(table, key));
  }

  void add(Consumer<Transaction> deletion) {
    queued.add(deletion);
    if (queued.size() == ROWS_PER_TRANSACTION) {
      flush();
    }
  }

  /** Makes the deletions so far durable. */
  void commit() {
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
