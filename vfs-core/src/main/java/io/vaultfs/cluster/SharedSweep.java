package io.vaultfs.cluster;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.Sweep;
import io.vaultfs.spi.PackId;
import io.vaultfs.store.Key;
import java.util.List;
import java.util.Set;

/**
 * From the open-files poll on, no host deduplicates onto an older pack. So a writer that needs a
 * chunk points the index at a new copy, and only entries that still point into an old pack are
 * removed.
 */
final class SharedSweep extends Sweep {
  private final Cluster cluster;
  private final Set<PackId> oldPacks;
  private final List<Key> held;
  private final long lease;

  SharedSweep(ChunkStore chunks, Cluster cluster) {
    super(chunks);
    this.cluster = cluster;
    this.lease = cluster.lease();
    cluster.store().sync();
    // Listed first: by its answer, a host has indexed all that it had uploaded.
    this.oldPacks = chunks.packs().list().keySet();
    boolean begun = false;
    try {
      this.held =
          cluster.store().isReadOnly() ? List.of() : cluster.poll().beginCollection().contents();
      begun = true;
    } finally {
      if (!begun) {
        close();
      }
    }
  }

  @Override
  public boolean covers(PackId pack) {
    return oldPacks.contains(pack);
  }

  @Override
  public List<Key> heldByHosts() {
    return held;
  }

  @Override
  public List<Hash> remove(List<Hash> hashes) {
    return cluster.store().write(transaction -> removeCovered(transaction, hashes));
  }

  /** Had the lease run out, the moves would have been dropped and the sync have found no work. */
  @Override
  public void commitMoves() {
    cluster.store().sync();
    cluster.store().commitNothing();
  }

  @Override
  public void close() {
    if (!cluster.store().isReadOnly() && cluster.lease() == lease) {
      cluster.runOrDefer(() -> cluster.poll().endCollection(lease));
    }
  }
}
