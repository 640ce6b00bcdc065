package io.vaultfs.maintenance;

import java.util.function.Supplier;

/** Caches of what files hold, such as the search index. A purge must leave nothing in them. */
public interface DerivedData {
  /** Deletes the caches, and keeps them from being made again until the work is done. */
  <T> T without(Supplier<T> work);
}
