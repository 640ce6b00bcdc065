package io.vaultfs.store;

import java.util.Collection;

/** The keys that a commit has put or deleted, as far as they are known. */
public interface ChangedKeys {
  /** If not, anything may have changed. */
  default boolean isKnown() {
    return true;
  }

  /** Empty if they are not known. */
  Collection<Key> keysOf(Table<?> table);

  default boolean mayTouch(Table<?> table) {
    return !isKnown() || !keysOf(table).isEmpty();
  }
}
