package io.vaultfs.content;

import io.vaultfs.chunk.ChunkStore;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** Rebuilds a tree with each long row of small slices read and chunked afresh. For one use. */
final class ExtentMerger {
  /** Shorter rows are left: merging them would store more than it tidies. */
  private static final int MIN_ROW_SLICES = 8;

  /** A row is held in memory, so a longer one is merged in parts. */
  private static final int MAX_ROW_SLICES = 1024;

  private final ExtentNodes nodeStore;
  private final ChunkStore chunks;
  private final int averageChunkBytes;
  private final Runnable onExtent;
  private final LongConsumer beforeStoring;
  private final ExtentBuilder result;
  private final List<Extent> row = new ArrayList<>();
  private long rowStart;

  /** The old tree has been carried over up to here. */
  private long doneTo;

  ExtentMerger(
      ExtentNodes nodeStore,
      ChunkStore chunks,
      int averageChunkBytes,
      Runnable onExtent,
      LongConsumer beforeStoring) {
    this.nodeStore = nodeStore;
    this.chunks = chunks;
    this.averageChunkBytes = averageChunkBytes;
    this.onExtent = onExtent;
    this.beforeStoring = beforeStoring;
    this.result = new ExtentBuilder(nodeStore);
  }

  Extent merge(Extent root) {
    visit(root, root, 0);
    endRow(root);
    if (doneTo == 0) {
      return root;
    }
    result.append(root, doneTo, root.size());
    return result.finish();
  }

  private boolean visit(Extent root, Extent extent, long start) {
    if (extent instanceof Extent.Subtree tree) {
      return nodeStore.visitChildren(
          tree, 0, tree.size(), (child, at, from, to) -> visit(root, child, start + at));
    }
    boolean small = extent instanceof Extent.Slice && extent.size() < averageChunkBytes / 4;
    if (small) {
      rowStart = row.isEmpty() ? start : rowStart;
      row.add(extent);
    }
    if (!small || row.size() == MAX_ROW_SLICES) {
      endRow(root);
    }
    onExtent.run();
    return true;
  }

  private void endRow(Extent root) {
    if (row.size() >= MIN_ROW_SLICES) {
      AppendBuffer buffer = new AppendBuffer(chunks, averageChunkBytes);
      for (Extent slice : row) {
        ByteBuffer bytes = ByteBuffer.allocate((int) slice.size());
        nodeStore.read(slice, 0, slice.size(), bytes);
        buffer.append(bytes.array());
      }
      beforeStoring.accept(buffer.length());
      result.append(root, doneTo, rowStart);
      buffer.appendTo(result, 0, buffer.length());
      doneTo = rowStart + buffer.length();
    }
    row.clear();
  }
}
