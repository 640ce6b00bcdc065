package io.vaultfs.store;

/** The packs, as a commit sees them. It contributes the index entries of the synced chunks. */
public interface PackSync extends CommitStep {
  /** For a store whose records refer to no content. */
  PackSync NONE = (batch, out) -> {};

  /** Makes durable all chunks that have been appended. Any thread may call it. */
  default void syncPacks() {}

  /** Whether the index has changes that no commit has recorded. */
  default boolean hasUncommitted() {
    return false;
  }

  /** Whether some of those changes are ready, since their packs have been synced. */
  default boolean hasSynced() {
    return false;
  }
}
