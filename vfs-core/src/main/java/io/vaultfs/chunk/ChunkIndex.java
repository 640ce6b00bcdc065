package io.vaultfs.chunk;

import io.vaultfs.store.Batch;
import io.vaultfs.store.CommitStep;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.Mutations;
import io.vaultfs.store.Rows;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Maps hashes to locations. Its changes bypass transactions, because chunks are stored while a
 * batch is already sealed: they wait here and join whichever commit comes next.
 */
final class ChunkIndex implements CommitStep {
  static final Counter LAST_PACK = new Counter("pack");

  private final Rows committed;
  private final PackAppender appender;

  /** An empty value is a removal. */
  private final Map<Hash, Optional<Location>> pending = new ConcurrentHashMap<>();

  private Map<Hash, Optional<Location>> committing = Map.of();

  ChunkIndex(Rows committed, PackAppender appender) {
    this.committed = committed;
    this.appender = appender;
  }

  @Nullable Location find(Hash hash) {
    Optional<Location> changed = pending.get(hash);
    return changed != null ? changed.orElse(null) : committed.get(Location.TABLE, hash.key());
  }

  /** The record must have been appended. */
  void put(Hash hash, Location location) {
    pending.put(hash, Optional.of(location));
  }

  void remove(Hash hash) {
    pending.put(hash, Optional.empty());
  }

  @Override
  public boolean hasWork() {
    return !pending.isEmpty();
  }

  /** Copies the entries first and syncs second, so each committed entry has durable content. */
  @Override
  public void contribute(Batch batch, Mutations out) {
    committing = new HashMap<>(pending);
    if (committing.isEmpty()) {
      return;
    }
    appender.sync();
    Map<Key, Optional<Location>> inOrder = new TreeMap<>();
    committing.forEach((hash, location) -> inOrder.put(hash.key(), location));
    inOrder.forEach((key, location) -> out.set(Location.TABLE, key, location.orElse(null)));
    LAST_PACK.set(out, appender.lastId());
  }

  @Override
  public void committed() {
    committing.forEach(pending::remove);
    committing = Map.of();
  }
}
