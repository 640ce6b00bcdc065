package io.vaultfs.store;

/** Admits changes that add records and no content, such as deletions, as the disk fills. */
public interface RecordSpace {
  /** For records that are kept on a server. */
  RecordSpace UNLIMITED = bytes -> {};

  /** Call before a transaction that ends in {@link #requireForRecords}. */
  default void settleIfTight() {}

  /** Call within the transaction, with its weight. */
  void requireForRecords(long bytes);
}
