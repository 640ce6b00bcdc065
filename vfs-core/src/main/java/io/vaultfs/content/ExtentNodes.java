package io.vaultfs.content;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Hash;
import io.vaultfs.support.Cache;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads stored extent trees. */
public final class ExtentNodes {
  private static final int CACHED_EXTENTS = 200_000;
  private static final byte[] ZEROS = new byte[64 << 10];

  private final ChunkStore chunks;
  private final Cache<Hash, List<Extent>> nodes = Cache.weighing(CACHED_EXTENTS, List::size);

  ExtentNodes(ChunkStore chunks) {
    this.chunks = chunks;
  }

  public List<Extent> children(Extent.Subtree tree) {
    List<Extent> children = nodes.get(tree.node());
    if (children == null) {
      children = ExtentFormat.decode(chunks.readAll(tree.node()));
      nodes.put(tree.node(), children);
      expect(children);
    }
    return children;
  }

  private void expect(List<Extent> children) {
    chunks.expect(() -> children.stream().flatMap(ExtentNodes::chunkOf).toList());
  }

  private static Stream<Hash> chunkOf(Extent extent) {
    if (extent instanceof Extent.Slice slice) {
      return Stream.of(slice.chunk());
    }
    return extent instanceof Extent.Subtree tree ? Stream.of(tree.node()) : Stream.empty();
  }

  /** Stores a node. The list must not change afterwards. */
  Extent.Subtree store(List<Extent> children, int height) {
    long size = 0;
    long dataBytes = 0;
    for (Extent child : children) {
      size += child.size();
      dataBytes += child.dataBytes();
    }
    Hash hash = chunks.putRaw(ExtentFormat.encode(children));
    nodes.put(hash, children);
    return new Extent.Subtree(hash, height, size, dataBytes);
  }

  /** Visits the children that overlap a range, until the visitor returns false. */
  boolean visitChildren(Extent.Subtree tree, long from, long to, Visitor visitor) {
    long start = 0;
    for (Extent child : children(tree)) {
      long end = start + child.size();
      if (end > from
          && !visitor.visit(
              child, start, Math.max(from, start) - start, Math.min(to, end) - start)) {
        return false;
      }
      if (end >= to) {
        break;
      }
      start = end;
    }
    return true;
  }

  void read(Extent extent, long from, long to, ByteBuffer into) {
    if (extent instanceof Extent.Slice slice) {
      chunks.read(slice.chunk(), slice.offset() + (int) from, (int) (to - from), into);
    } else if (extent instanceof Extent.Subtree tree) {
      visitChildren(
          tree,
          from,
          to,
          (child, start, childFrom, childTo) -> {
            read(child, childFrom, childTo, into);
            return true;
          });
    } else {
      for (long left = to - from; left > 0; left -= ZEROS.length) {
        into.put(ZEROS, 0, (int) Math.min(left, ZEROS.length));
      }
    }
  }

  /** See {@link ReadableBytes#loadPathTo}. */
  void loadPath(Extent extent, long offset, Map<Hash, List<Extent>> path) {
    if (extent instanceof Extent.Subtree tree) {
      path.put(tree.node(), children(tree));
      visitChildren(
          tree,
          offset,
          offset + 1,
          (child, start, from, to) -> {
            loadPath(child, from, path);
            return false;
          });
    }
  }

  /** Puts nodes that were read earlier back into the cache. */
  void recall(Map<Hash, List<Extent>> known) {
    known.forEach(nodes::put);
  }

  /** How much of a range is not in holes. */
  long dataBytes(Extent extent, long from, long to) {
    if (extent.dataBytes() == extent.size()) {
      return to - from;
    }
    if (!(extent instanceof Extent.Subtree tree) || to - from == extent.size()) {
      return extent.dataBytes();
    }
    long[] sum = {0};
    visitChildren(
        tree,
        from,
        to,
        (child, start, childFrom, childTo) -> {
          sum[0] += dataBytes(child, childFrom, childTo);
          return true;
        });
    return sum[0];
  }

  /** The first offset from {@code from} on that holds data, or a hole. The size if none does. */
  long seek(Extent extent, long from, boolean data) {
    boolean allData = extent.dataBytes() == extent.size();
    if (allData || extent.dataBytes() == 0 || !(extent instanceof Extent.Subtree tree)) {
      return allData == data ? from : extent.size();
    }
    long[] found = {extent.size()};
    visitChildren(
        tree,
        from,
        extent.size(),
        (child, start, childFrom, childTo) -> {
          found[0] = start + seek(child, childFrom, data);
          return found[0] == start + child.size();
        });
    return found[0];
  }

  /** A part of a hole or a slice. */
  static Extent part(Extent leaf, long from, long to) {
    return leaf instanceof Extent.Slice slice
        ? new Extent.Slice(slice.chunk(), slice.offset() + (int) from, to - from)
        : new Extent.Hole(to - from);
  }

  /** Sees a child that starts at {@code start}, and the part of it that is in the range. */
  @FunctionalInterface
  interface Visitor {
    boolean visit(Extent child, long start, long from, long to);
  }
}
