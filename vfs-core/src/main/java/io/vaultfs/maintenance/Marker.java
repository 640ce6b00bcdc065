package io.vaultfs.maintenance;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.Extent;
import io.vaultfs.content.ExtentNodes;
import io.vaultfs.support.LongSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Marks the chunks that content is made of, visiting each chunk once. */
final class Marker {
  private final ExtentNodes trees;

  /** By the first eight bytes of the hash. A clash can only keep a chunk that could have gone. */
  private final LongSet chunks = new LongSet();

  /** By the whole hash, since a clash here would skip a subtree. */
  private final Set<Hash> nodes = new HashSet<>();

  Marker(ExtentNodes trees) {
    this.trees = trees;
  }

  /** Tells {@code onNew} of each chunk that was not marked before. */
  void mark(Extent extent, Consumer<Hash> onNew) {
    if (extent instanceof Extent.Slice slice) {
      mark(slice.chunk(), onNew);
    } else if (extent instanceof Extent.Subtree tree && nodes.add(tree.node())) {
      mark(tree.node(), onNew);
      for (Extent child : trees.children(tree)) {
        mark(child, onNew);
      }
    }
  }

  private void mark(Hash hash, Consumer<Hash> onNew) {
    if (chunks.add(hash.first())) {
      onNew.accept(hash);
    }
  }

  boolean isMarked(Hash hash) {
    return chunks.contains(hash.first());
  }

  boolean isNode(Hash hash) {
    return nodes.contains(hash);
  }

  int count() {
    return chunks.size();
  }
}
