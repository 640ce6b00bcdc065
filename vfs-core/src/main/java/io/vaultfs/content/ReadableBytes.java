package io.vaultfs.content;

import io.vaultfs.chunk.Hash;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/** Bytes that a {@link PendingContent} is put together from. */
interface ReadableBytes {
  void read(long from, long to, ByteBuffer into);

  /** How much of the range is not in holes. */
  long dataBytes(long from, long to);

  /**
   * Reads the nodes of stored trees that lead to a byte, and adds them to {@code nodes}. A commit
   * needs those beside each edit, and must not be the first to find that they cannot be read.
   */
  default void loadPathTo(long offset, Map<Hash, List<Extent>> nodes) {}

  /** Stores the range if it is in memory, and appends it. */
  void appendTo(ExtentBuilder tree, long from, long to);

  /** A stored tree as a source. */
  record Stored(ExtentNodes nodeStore, Extent root) implements ReadableBytes {
    @Override
    public void read(long from, long to, ByteBuffer into) {
      nodeStore.read(root, from, to, into);
    }

    @Override
    public long dataBytes(long from, long to) {
      return nodeStore.dataBytes(root, from, to);
    }

    @Override
    public void loadPathTo(long offset, Map<Hash, List<Extent>> nodes) {
      nodeStore.loadPath(root, offset, nodes);
    }

    @Override
    public void appendTo(ExtentBuilder tree, long from, long to) {
      tree.append(root, from, to);
    }
  }
}
