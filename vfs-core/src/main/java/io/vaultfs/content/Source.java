package io.vaultfs.content;

import java.nio.ByteBuffer;

/** Bytes that a {@link Draft} is put together from. */
interface Source {
  void read(long from, long to, ByteBuffer into);

  /** How much of the range is not in holes. */
  long dataBytes(long from, long to);

  /** Stores the range if it is in memory, and appends it. */
  void appendTo(TreeBuilder tree, long from, long to);

  /** A stored tree as a source. */
  record Stored(ExtentTrees trees, Extent root) implements Source {
    @Override
    public void read(long from, long to, ByteBuffer into) {
      trees.read(root, from, to, into);
    }

    @Override
    public long dataBytes(long from, long to) {
      return trees.dataBytes(root, from, to);
    }

    @Override
    public void appendTo(TreeBuilder tree, long from, long to) {
      tree.append(root, from, to);
    }
  }
}
