package io.vaultfs.chunk;

import io.vaultfs.store.Batch;
import io.vaultfs.store.Key;
import io.vaultfs.store.Mutations;
import io.vaultfs.store.PackSync;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Maps hashes to locations. Its changes bypass transactions, because chunks are stored while a
 * batch is already frozen: they wait here, and join a commit once their packs are durable.
 */
final class ChunkIndex implements PackSync {

  private final Rows committed;
  private final Rows readable;
  private final PackAppender appender;

  /** An empty value is a removal. */
  private final Map<Hash, Optional<Location>> pending = new ConcurrentHashMap<>();

  /** Those of the pending whose content is durable. */
  private final Map<Hash, Optional<Location>> ready = new ConcurrentHashMap<>();

  private final Lock preparing = new ReentrantLock();
  private Map<Hash, Optional<Location>> committing = Map.of();

  ChunkIndex(Store store, PackAppender appender) {
    this.committed = store.committed();
    this.readable = committed.readable();
    this.appender = appender;
  }

  @Nullable Location find(Hash hash) {
    Optional<Location> changed = pending.get(hash);
    return changed != null ? changed.orElse(null) : committed.get(Location.TABLE, hash.key());
  }

  /** Like {@link #find}, but a damaged entry counts as none. */
  @Nullable Location salvage(Hash hash) {
    Optional<Location> changed = pending.get(hash);
    return changed != null ? changed.orElse(null) : readable.get(Location.TABLE, hash.key());
  }

  void expect(Supplier<List<Hash>> hashes) {
    committed.expect(Location.TABLE, () -> hashes.get().stream().map(Hash::key).toList());
  }

  /** The record must have been appended. */
  void put(Hash hash, Location location) {
    pending.put(hash, Optional.of(location));
  }

  void remove(Hash hash) {
    pending.put(hash, Optional.empty());
  }

  /** Drops all that has not been committed. Nothing may be put meanwhile. */
  void discard() {
    preparing.lock();
    try {
      pending.clear();
      ready.clear();
    } finally {
      preparing.unlock();
    }
  }

  @Override
  public boolean hasUncommitted() {
    return !pending.isEmpty();
  }

  @Override
  public boolean hasSynced() {
    return !ready.isEmpty();
  }

  /** Copies the entries first and syncs second, so each committed entry has durable content. */
  @Override
  public void syncPacks() {
    preparing.lock();
    try {
      // One that is ready may be committed, and replaced by another host, before the sync returns.
      Map<Hash, Optional<Location>> done = new HashMap<>(ready);
      Map<Hash, Optional<Location>> entries = new HashMap<>(pending);
      done.forEach(entries::remove);
      if (!entries.isEmpty()) {
        appender.sync();
        ready.putAll(entries);
      }
    } finally {
      preparing.unlock();
    }
  }

  @Override
  public void contribute(Batch batch, Mutations out) {

    committing = new HashMap<>(ready);
    if (!committing.isEmpty()) {
      Map<Key, Optional<Location>> inOrder = new TreeMap<>();
      committing.forEach((hash, location) -> inOrder.put(hash.key(), location));
      inOrder.forEach((key, location) -> out.set(Location.TABLE, key, location.orElse(null)));
      Location.LAST_PACK.set(out, Math.max(appender.lastId(), Location.LAST_PACK.get(readable)));
    }
  }

  @Override
  public void committed() {
    committing.forEach(pending::remove);
    committing.forEach(ready::remove);
    committing = Map.of();
  }
}
