package io.vaultfs.check;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.ChunkAudit;
import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.IndexEntry;
import io.vaultfs.chunk.Location;
import io.vaultfs.content.Extent;
import io.vaultfs.content.ExtentNodes;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.store.Rows;
import io.vaultfs.support.LongSet;
import io.vaultfs.support.Progress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Tells whether content can be read, looking at each chunk once. For one use. */
final class ContentVerifier implements AutoCloseable {
  private static final Findings.Cause UNINDEXED =
      new Findings.Cause(Fault.UNINDEXED_CONTENT, "chunks are missing from the index");

  private final Rows rows;
  private final ExtentNodes trees;
  private final Map<PackId, Long> packSizes;
  private final ChunkStore chunks;
  private final ChunkAudit audit;
  private final boolean full;
  private final Runnable onChunk;

  /** By the first eight bytes of the hash. A clash would spare one chunk its reading. */
  private final LongSet sound = new LongSet();

  private final Map<Hash, Findings.Cause> damaged = new HashMap<>();
  private final Map<Hash, Set<Findings.Cause>> subtrees = new HashMap<>();

  /** The packs must be listed after the rows were fixed, so that they have all that those name. */
  ContentVerifier(
      Rows rows, ExtentNodes trees, ChunkStore chunks, boolean full, Progress progress) {
    PackStore packs = chunks.packs();
    this.chunks = chunks;
    this.rows = rows;
    this.trees = trees;

    this.packSizes = packs.list();
    this.audit = new ChunkAudit(packs);
    this.full = full;
    this.onChunk = progress.counter(full ? "reading chunks" : "checking chunks");
  }

  long chunks() {
    return (long) sound.size() + damaged.size();
  }

  /** Why some of the content cannot be read. Empty if all can. */
  Set<Findings.Cause> faults(Extent extent) {
    if (extent instanceof Extent.Slice slice) {
      return faults(slice.chunk(), slice.offset() + slice.size(), full);
    }
    if (!(extent instanceof Extent.Subtree tree)) {
      return Set.of();
    }
    Set<Findings.Cause> faults = subtrees.get(tree.node());
    if (faults == null) {
      faults = faults(tree.node(), 0, true);
      faults = faults.isEmpty() ? faultsBelow(tree) : faults;
      subtrees.put(tree.node(), faults);
    }
    return faults;
  }

  private Set<Findings.Cause> faultsBelow(Extent.Subtree tree) {
    List<Extent> children;
    try {
      children = trees.children(tree);
    } catch (VfsException e) {
      VfsException.rethrowIfUnavailable(e);
      return Set.of(new Findings.Cause(Fault.DAMAGED_CONTENT, requireNonNull(e.getMessage())));
    }
    Set<Findings.Cause> faults = new HashSet<>();
    children.forEach(child -> faults.addAll(faults(child)));
    if (children.stream().mapToLong(Extent::size).sum() != tree.size()) {
      faults.add(
          new Findings.Cause(
              Fault.DAMAGED_CONTENT, "the parts of " + tree.node() + " do not add up to its size"));
    }
    return Set.copyOf(faults);
  }

  private Set<Findings.Cause> faults(Hash hash, long neededBytes, boolean read) {
    Location location = IndexEntry.find(rows, hash);
    if (location == null || location.chunkBytes() < neededBytes) {
      return Set.of(UNINDEXED);
    }
    if (!sound.contains(hash.first()) && !damaged.containsKey(hash)) {
      onChunk.run();
      examine(hash, location, read || chunks.isSuspect(hash))
          .ifPresentOrElse(cause -> damaged.put(hash, cause), () -> sound.add(hash.first()));
    }
    return damaged.containsKey(hash) ? Set.of(damaged.get(hash)) : Set.of();
  }

  private Optional<Findings.Cause> examine(Hash hash, Location location, boolean read) {
    Long size = packSizes.get(location.pack());
    if (size == null) {
      return Optional.of(new Findings.Cause(Fault.MISSING_PACK, location.pack() + " is missing"));
    }
    if (size < location.offset() + location.recordBytes()) {
      return Optional.of(
          new Findings.Cause(
              Fault.TRUNCATED_PACK, location.pack() + " is cut short at " + size + " bytes"));
    }
    return read
        ? audit.fault(hash, location).map(why -> new Findings.Cause(Fault.DAMAGED_CONTENT, why))
        : Optional.empty();
  }

  @Override
  public void close() {
    audit.close();
  }
}
