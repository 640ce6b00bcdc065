package io.vaultfs.store;

import io.vaultfs.spi.StorageReader;

/**
 * The numbers that follow a prefix in the keys of a table, and that a {@link Counter} gives out.
 */
public record KeyNumbers(Table<?> table, Key prefix) {
  /** No counter gets this far by counting. */
  public static final long MAX = 1L << 61;

  /** Those of the values that commits have replaced. */
  public KeyNumbers past() {
    return new KeyNumbers(PastRecord.TABLE, table.historyPrefix().append(prefix));
  }

  public boolean hasFrom(StorageReader reader, long least) {
    return !reader
        .scan(table.name(), prefix.number(least).bytes(), prefix.number(MAX / 2).bytes(), 1)
        .isEmpty();
  }

  public long highest(StorageReader reader) {
    long low = 0;
    long high = MAX / 2;
    while (low < high) {
      long middle = (low + high + 1) >>> 1;
      if (hasFrom(reader, middle)) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
