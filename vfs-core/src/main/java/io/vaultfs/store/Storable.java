package io.vaultfs.store;

/** File content that a record refers to. It must be in the packs before the record is encoded. */
public interface Storable {
  /** Starts in the background the work of {@link #stored}. */
  default void storeSoon() {}

  /** Appends to the packs whatever is still in memory, and returns what the record refers to. */
  Storable stored();
}
