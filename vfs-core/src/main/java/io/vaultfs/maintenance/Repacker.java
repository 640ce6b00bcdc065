package io.vaultfs.maintenance;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.IndexEntry;
import io.vaultfs.chunk.Location;
import io.vaultfs.chunk.Sweep;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves the chunks in use out of wasteful and tiny packs, and deletes those packs. For one use. */
final class Repacker {
  private static final Logger LOG = LoggerFactory.getLogger(Repacker.class);

  /** The locations of this many chunks are held at a time. */
  private static final int CHUNKS_PER_ROUND = 250_000;

  /** Each mount starts a pack, so small ones are joined once there are this many. */
  private static final int MAX_SMALL_PACKS = 16;

  private static final long SMALL_PACK_BYTES = 1 << 20;

  /** The copies are committed, and their packs deleted, after this much. It fits in the reserve. */
  private static final long BYTES_PER_COMMIT = 8L << 20;

  private final Store store;
  private final PackStore packs;
  private final Sweep sweep;
  private final CollectionPolicy policy;
  private final FreeSpace space;
  private final RetiredPacks retired;
  private final Runnable onChunk;
  private final List<PackId> emptied = new ArrayList<>();
  private final List<PackId> damaged = new ArrayList<>();
  private Map<PackId, Long> sizes = Map.of();
  private Predicate<Hash> inUse = hash -> true;
  private long movedBytes;

  Repacker(
      Store store,
      FreeSpace space,
      PackStore packs,
      Sweep sweep,
      CollectionPolicy policy,
      Progress progress) {
    this.store = store;
    this.space = space;
    this.retired = new RetiredPacks(store);
    this.packs = packs;
    this.sweep = sweep;
    this.policy = policy;
    this.onChunk = progress.counter("repacking");
  }

  /** What the index refers to in one pack. */
  static final class Use {
    private long chunks;
    private long bytes = ChunkStore.PACK_HEADER_BYTES;

    void add(Location location) {
      chunks++;
      bytes += location.recordBytes();
    }
  }

  Collected run(Map<PackId, Use> uses, Predicate<Hash> marked, long removedChunks, boolean dryRun) {
    inUse = marked;
    sizes = new HashMap<>(packs.list());
    if (!dryRun) {
      // A repair may have found a use for a retired pack.
      retired.all().keySet().stream()
          .filter(pack -> uses.containsKey(pack) || !sizes.containsKey(pack))
          .forEach(retired::remove);
    }
    Map<PackId, Instant> waiting = retired.all();
    sizes
        .keySet()
        .removeIf(
            pack ->
                !sweep.covers(pack)
                    || (waiting.containsKey(pack) && !policy.isDue().test(waiting.get(pack))));
    Function<PackId, Use> useOf = pack -> uses.getOrDefault(pack, new Use());
    boolean joinSmall =
        sizes.values().stream().filter(size -> size < SMALL_PACK_BYTES).count() > MAX_SMALL_PACKS;
    List<PackId> chosen = new ArrayList<>();
    long freedBytes = 0;
    for (Map.Entry<PackId, Long> pack : sizes.entrySet()) {
      Use use = useOf.apply(pack.getKey());
      long waste = Math.max(0, pack.getValue() - use.bytes);
      if (use.chunks == 0
          || waste > pack.getValue() * policy.toleratedWaste()
          || (joinSmall && pack.getValue() < SMALL_PACK_BYTES)) {
        chosen.add(pack.getKey());
        freedBytes += policy.retires() && !waiting.containsKey(pack.getKey()) ? 0 : waste;
      }
    }
    // The emptiest go first, so that a full disk has room for the copies of the others.
    chosen.sort(Comparator.comparingLong(pack -> useOf.apply(pack).bytes));
    if (!dryRun) {
      rewrite(chosen, useOf);
    }
    return new Collected(removedChunks, chosen.size(), freedBytes);
  }

  private void rewrite(List<PackId> chosen, Function<PackId, Use> useOf) {
    Map<PackId, List<IndexEntry>> round = new LinkedHashMap<>();
    long chunks = 0;
    for (PackId pack : chosen) {
      round.put(pack, new ArrayList<>());
      chunks += useOf.apply(pack).chunks;
      if (chunks >= CHUNKS_PER_ROUND) {
        rewrite(round);
        chunks = 0;
      }
    }
    rewrite(round);
    store.sync();
    if (!damaged.isEmpty()) {
      throw VfsException.damaged(
          damaged.size()
              + " damaged packs were left as they are, first "
              + damaged.get(0)
              + "; run 'vaultfs fsck --full --repair'");
    }
  }

  private void rewrite(Map<PackId, List<IndexEntry>> round) {
    if (round.isEmpty()) {
      return;
    }
    for (IndexEntry row : IndexEntry.all(store.committed())) {
      List<IndexEntry> inPack = round.get(row.pack());
      if (inPack != null) {
        inPack.add(row);
      }
    }
    round.forEach(this::empty);
    round.clear();
    deleteEmptied();
  }

  private void empty(PackId pack, List<IndexEntry> chunks) {
    long bytes = chunks.stream().mapToLong(row -> row.location().recordBytes()).sum();
    if (bytes > 0 && (movedBytes == 0 || movedBytes + bytes > BYTES_PER_COMMIT)) {
      deleteEmptied();
    }
    boolean deletes = !policy.retires() || retired.contains(pack);
    if (deletes && sweep.holdsLastCopy(pack, requireNonNull(sizes.get(pack)), inUse)) {
      LOG.error("The index is wrong about a chunk in {}, so the pack is kept", pack);
      damaged.add(pack);
      return;
    }
    if (!deletes && bytes > 0 && space.capacity(0).availableBytes() < 2 * bytes) {
      // The copies would take room that only the end of the grace period gives back.
      return;
    }
    chunks.sort(Comparator.comparingLong(row -> row.location().offset()));
    boolean whole = true;
    for (IndexEntry row : chunks) {
      onChunk.run();
      if (!sweep.move(row.hash(), row.location())) {
        LOG.error("Chunk {} in {} is damaged, so the pack is kept", row.key(), pack);
        whole = false;
      }
    }
    movedBytes += bytes;
    (whole ? emptied : damaged).add(pack);
  }

  /** A pack is deleted only once the index that no longer points into it is durable. */
  private void deleteEmptied() {
    List<PackId> due = new ArrayList<>();
    for (PackId pack : emptied) {
      if (policy.retires() && !retired.contains(pack)) {
        retired.add(pack);
      } else {
        due.add(pack);
      }
    }
    sweep.commitMoves();
    due.forEach(packs::delete);
    due.forEach(retired::remove);
    emptied.clear();
    movedBytes = 0;
  }
}
