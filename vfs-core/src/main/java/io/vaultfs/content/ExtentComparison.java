package io.vaultfs.content;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Tells whether two trees of one size hold the same bytes. It reads only where they differ. */
final class ExtentComparison {
  private final ExtentNodes nodeStore;
  private final Deque<Extent> left = new ArrayDeque<>();
  private final Deque<Extent> right = new ArrayDeque<>();

  private ExtentComparison(ExtentNodes nodeStore) {
    this.nodeStore = nodeStore;
  }

  static boolean sameBytes(ExtentNodes nodeStore, Extent left, Extent right) {
    ExtentComparison comparison = new ExtentComparison(nodeStore);
    comparison.left.push(left);
    comparison.right.push(right);
    return comparison.run();
  }

  private boolean run() {
    while (!left.isEmpty() && !right.isEmpty()) {
      Extent a = left.element();
      Extent b = right.element();
      if (a.equals(b)) {
        left.pop();
        right.pop();
      } else if (height(a) + height(b) > 0) {
        expand(height(a) >= height(b) ? left : right);
      } else {
        long size = Math.min(a.size(), b.size());
        if (!sameLeaves(take(left, size), take(right, size))) {
          return false;
        }
      }
    }
    return true;
  }

  private static int height(Extent extent) {
    return extent instanceof Extent.Subtree tree ? tree.height() : 0;
  }

  private void expand(Deque<Extent> side) {
    List<Extent> children = nodeStore.children((Extent.Subtree) side.pop());
    for (int i = children.size() - 1; i >= 0; i--) {
      side.push(children.get(i));
    }
  }

  private static Extent take(Deque<Extent> side, long size) {
    Extent leaf = side.pop();
    if (size < leaf.size()) {
      side.push(ExtentNodes.part(leaf, size, leaf.size()));
    }
    return ExtentNodes.part(leaf, 0, size);
  }

  /** Unequal leaves include a slice, so they are no longer than a chunk. */
  private boolean sameLeaves(Extent a, Extent b) {
    return a.equals(b) || bytesOf(a).equals(bytesOf(b));
  }

  private ByteBuffer bytesOf(Extent leaf) {
    ByteBuffer bytes = ByteBuffer.allocate((int) leaf.size());
    nodeStore.read(leaf, 0, leaf.size(), bytes);
    return bytes.flip();
  }
}
