package io.vaultfs.maintenance;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.IndexEntry;
import io.vaultfs.chunk.Location;
import io.vaultfs.chunk.Sweep;
import io.vaultfs.content.Content;
import io.vaultfs.content.Extent;
import io.vaultfs.content.ExtentFormat;
import io.vaultfs.content.ExtentNodes;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Chains;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.spi.PackId;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.InodeRow;
import io.vaultfs.tree.PastFiles;
import io.vaultfs.tree.PastTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Marks the chunks that anything refers to, takes the rest out of the index, and rewrites wasteful
 * packs. For one use. Why it is safe beside writers is in {@code docs/architecture.md}.
 */
final class Collector {
  private static final int REMOVALS_PER_STEP = 1024;
  private static final int REMOVALS_PER_COMMIT = 128 * REMOVALS_PER_STEP;

  private final Store store;
  private final Sweep sweep;
  private final PastFiles pastFiles;
  private final Marker marker;
  private final Progress progress;
  private final boolean dryRun;
  private final Map<PackId, Repacker.Use> uses = new HashMap<>();
  private long removed;

  Collector(
      Store store,
      ExtentNodes nodes,
      PastFiles pastFiles,
      Sweep sweep,
      boolean dryRun,
      Progress progress) {
    this.store = store;
    this.sweep = sweep;
    this.pastFiles = pastFiles;
    this.marker = new Marker(nodes);
    this.progress = progress;
    this.dryRun = dryRun;
  }

  Collected run(Repacker repacker) {
    // All that was written before the sweep began is in this commit, or will never be referred to.
    store.sync();
    mark();
    checkIndexIsWhole();
    removeUnmarked();
    store.sync();
    return repacker.run(uses, marker::isMarked, removed, dryRun);
  }

  private void mark() {
    Runnable onRoot = progress.counter("marking");
    // Trees are walked after the snapshot is closed, which keeps it short.
    List<Extent> trees = new ArrayList<>();
    Consumer<Content> root =
        content -> {
          onRoot.run();
          if (content instanceof Extent.Subtree tree) {
            trees.add(tree);
          } else {
            marker.mark(content.stored(), hash -> {});
          }
        };
    pastFiles.openContent().forEach(root);
    sweep.heldByHosts().forEach(held -> root.accept(ExtentFormat.decodeRoot(held.bytes())));
    store.readView(
        rows -> {
          InodeRow.all(rows).forEach(row -> root.accept(row.inode().content()));
          Chains.all(rows).forEach(version -> root.accept(version.content()));
          FormerEntry.all(rows).forEach(row -> root.accept(row.value().inode().content()));
          PastTree.allInodes(rows).forEach(past -> root.accept(past.value().content()));
        });
    store.read(rows -> pastFiles.openContent()).forEach(root);
    trees.forEach(tree -> marker.mark(tree, hash -> onRoot.run()));
  }

  /** A pack that the index has forgotten looks like garbage, and may be the only copy. */
  private void checkIndexIsWhole() {
    store.sync();
    Runnable onChunk = progress.counter("checking");
    long found = 0;
    for (IndexEntry row : IndexEntry.all(store.committed())) {
      onChunk.run();
      found += marker.isMarked(row.hash()) ? 1 : 0;
    }
    if (found < marker.count()) {
      throw VfsException.damaged(
          (marker.count() - found)
              + " chunks in use are not in the index, so nothing was collected; run 'vaultfs fsck --repair'");
    }
  }

  private void removeUnmarked() {
    Runnable onChunk = progress.counter("sweeping");
    Map<Hash, Location> unmarked = new HashMap<>();
    for (IndexEntry row : IndexEntry.all(store.committed())) {
      onChunk.run();
      Hash hash = row.hash();
      if (marker.isMarked(hash)) {
        countUse(row.location());
      } else {
        unmarked.put(hash, row.location());
      }
      if (unmarked.size() == REMOVALS_PER_STEP) {
        remove(unmarked);
      }
    }
    remove(unmarked);
  }

  private void remove(Map<Hash, Location> unmarked) {
    List<Hash> spared = dryRun ? List.of() : sweep.remove(List.copyOf(unmarked.keySet()));
    spared.forEach(hash -> countUse(requireNonNull(unmarked.remove(hash))));
    if ((removed + unmarked.size()) / REMOVALS_PER_COMMIT > removed / REMOVALS_PER_COMMIT) {
      store.sync();
    }
    removed += unmarked.size();
    unmarked.clear();
  }

  private void countUse(Location location) {
    uses.computeIfAbsent(location.pack(), pack -> new Repacker.Use()).add(location);
  }
}
