package io.vaultfs.content;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds an extent tree from left to right.
 *
 * <p>A node ends where the hash of its last extent says so. An insertion therefore changes the
 * nodes above it and no others, and a file written from start to end has the same tree however many
 * commits it took. Whole subtrees of an older tree are adopted unread.
 */
final class ExtentBuilder {
  private static final int MIN_CHILDREN = 4;
  private static final int MAX_CHILDREN = 128;

  /** One extent in 32 ends a node. */
  private static final int BOUNDARY_BITS = 5;

  private final ExtentNodes nodeStore;

  /** The unfinished node at each level. Level 0 holds holes and slices. */
  private final List<List<Extent>> levels = new ArrayList<>();

  /** The latest hole or slice, held back in case the next one continues it. */
  private @Nullable Extent last;

  ExtentBuilder(ExtentNodes nodeStore) {
    this.nodeStore = nodeStore;
  }

  /** Appends a range of a tree. */
  void append(Extent root, long from, long to) {
    if (from < to) {
      append(root, from, to, true);
    }
  }

  /** The last node of each level ended because its file did, so it is never adopted. */
  private void append(Extent extent, long from, long to, boolean endsFile) {
    if (!(extent instanceof Extent.Subtree tree)) {
      appendLeaf(to - from == extent.size() ? extent : ExtentNodes.part(extent, from, to));
    } else if (to - from == tree.size() && !endsFile) {
      closeBelow(tree.height());
      push(tree.height(), tree);
    } else {
      nodeStore.visitChildren(
          tree,
          from,
          to,
          (child, start, childFrom, childTo) -> {
            append(child, childFrom, childTo, endsFile && start + child.size() == tree.size());
            return true;
          });
    }
  }

  private void appendLeaf(Extent leaf) {
    if (last instanceof Extent.Hole && leaf instanceof Extent.Hole) {
      last = new Extent.Hole(last.size() + leaf.size());
    } else if (last instanceof Extent.Slice before
        && leaf instanceof Extent.Slice after
        && before.chunk().equals(after.chunk())
        && before.offset() + before.size() == after.offset()) {
      last = new Extent.Slice(before.chunk(), before.offset(), before.size() + after.size());
    } else {
      closeBelow(0);
      last = leaf;
    }
  }

  private void push(int level, Extent extent) {
    while (levels.size() <= level) {
      levels.add(new ArrayList<>());
    }
    List<Extent> node = levels.get(level);
    node.add(extent);
    if (node.size() == MAX_CHILDREN || (node.size() >= MIN_CHILDREN && isBoundary(extent))) {
      close(level);
    }
  }

  private void closeBelow(int level) {
    if (last != null) {
      Extent leaf = last;
      last = null;
      push(0, leaf);
    }
    for (int lower = 0; lower < Math.min(level, levels.size()); lower++) {
      close(lower);
    }
  }

  private void close(int level) {
    if (!levels.get(level).isEmpty()) {
      push(level + 1, nodeStore.store(levels.set(level, new ArrayList<>()), level + 1));
    }
  }

  private static boolean isBoundary(Extent extent) {
    long seed = extent.size();
    if (extent instanceof Extent.Slice slice) {
      seed += slice.chunk().first();
    } else if (extent instanceof Extent.Subtree tree) {
      seed += tree.node().first();
    }
    return (seed * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - BOUNDARY_BITS) == 0;
  }

  Extent finish() {
    closeBelow(0);
    for (int level = 0; level < levels.size(); level++) {
      if (level == levels.size() - 1 && levels.get(level).size() == 1) {
        return levels.get(level).get(0);
      }
      close(level);
    }
    return Extent.Hole.EMPTY;
  }
}
