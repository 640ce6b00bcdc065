package io.vaultfs.store;

import io.vaultfs.spi.StorageCommand;
import java.util.NavigableSet;

/** A value that a table with history once had: from commit {@link #born} up to {@link #died}. */
public record Past<V>(Table<V> table, Row<PastRecord> row) {
  /** Its key in its own table. */
  public Key key() {
    return PastRecord.originalKey(table, row.key());
  }

  public V value() {
    return table.decode(row.value().stored());
  }

  public long born() {
    return row.value().born();
  }

  /** The first commit that no longer had it. */
  public long died() {
    return row.value().died();
  }

  public boolean visibleAt(Commit commit) {
    return row.value().visibleAt(commit);
  }

  /** Returns whether it was still there. */
  public boolean erase(Transaction transaction) {
    boolean wasThere = transaction.get(PastRecord.TABLE, row.key()) != null;
    transaction.delete(PastRecord.TABLE, row.key());
    return wasThere;
  }

  /** Erases what another table got in the same commit. */
  public void eraseCompanion(Transaction transaction, Table<?> other, Key key) {
    transaction.delete(PastRecord.TABLE, PastRecord.key(other, key, born()));
  }

  public static <V> Past<V> of(Table<V> table, Key key, V value, long born, long died) {
    return new Past<>(
        table,
        new Row<>(
            PastRecord.key(table, key, born),
            new PastRecord(died, table.encode(value, new Commit(born)))));
  }

  /** Makes past states show it, in the place of any value that the same commit wrote. */
  public void put(Transaction transaction) {
    transaction.put(PastRecord.TABLE, row.key(), row.value());
  }

  /** For those who write to a backend that no store has open. */
  public StorageCommand.Cell cell() {
    return PastRecord.TABLE.cell(row.key(), row.value());
  }

  /** Deletes the past values that none of the commits has. Later commits count as kept. */
  public static void prune(
      Rows rows, NavigableSet<Long> kept, Deletions deletions, Runnable onRecord) {
    for (Row<PastRecord> row : rows.all(PastRecord.TABLE, Key.EMPTY)) {
      onRecord.run();
      Long firstToSeeIt = kept.ceiling(row.value().born());
      if (firstToSeeIt != null && firstToSeeIt >= row.value().died()) {
        deletions.delete(PastRecord.TABLE, row.key());
      }
    }
  }
}
