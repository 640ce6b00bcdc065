package io.vaultfs.content;

import io.vaultfs.chunk.Hash;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Patches laid over a source. Immutable. What is neither patched nor below reads as zeros. */
final class Edits implements ReadableBytes {
  private static final Patch[] NONE = {};

  private final ReadableBytes below;
  private final long belowSize;
  private final ReadableBytes zeros;

  /** In order, and not overlapping. */
  private final Patch[] patches;

  /** The nodes that storing needs. All edits of one layer share the map, which only grows. */
  private final Map<Hash, List<Extent>> nodes;

  Edits(ReadableBytes below, long belowSize, ReadableBytes zeros) {
    this(below, belowSize, zeros, NONE, new ConcurrentHashMap<>(0));
  }

  private Edits(
      ReadableBytes below,
      long belowSize,
      ReadableBytes zeros,
      Patch[] patches,
      Map<Hash, List<Extent>> nodes) {
    this.below = below;
    this.belowSize = belowSize;
    this.zeros = zeros;
    this.patches = patches;
    this.nodes = nodes;
  }

  int patches() {
    return patches.length;
  }

  Map<Hash, List<Extent>> nodes() {
    return nodes;
  }

  /**
   * Reads what storing will need of the bytes that stay when a range of a file of this size is
   * replaced.
   */
  void loadAround(long from, long to, long size) {
    if (from > 0 && size > 0) {
      loadPathTo(Math.min(from, size) - 1, nodes);
    }
    if (to < size) {
      loadPathTo(to, nodes);
      loadPathTo(size - 1, nodes);
    }
  }

  @Override
  public void loadPathTo(long offset, Map<Hash, List<Extent>> into) {
    forEachPart(offset, offset + 1, (source, start, end) -> source.loadPathTo(start, into));
  }

  /** Makes a range read as the source does from {@code sourceOffset} on. */
  Edits patched(long from, long to, ReadableBytes source, long sourceOffset) {
    Patch patch = new Patch(from, to, source, sourceOffset - from);
    return new Edits(below, belowSize, zeros, replace(from, to, List.of(patch)), nodes);
  }

  /** Forgets everything from {@code size} on. */
  Edits truncated(long size) {
    Patch[] kept = replace(size, Long.MAX_VALUE, List.of());
    return new Edits(size == 0 ? zeros : below, Math.min(size, belowSize), zeros, kept, nodes);
  }

  private Patch[] replace(long from, long to, List<Patch> replacement) {
    int first = firstEndingAfter(from);
    int next = firstEndingAfter(to);
    List<Patch> middle = new ArrayList<>(3);
    if (first < patches.length && patches[first].from < from) {
      middle.add(patches[first].clip(patches[first].from, from));
    }
    middle.addAll(replacement);
    if (next < patches.length && patches[next].from < to) {
      middle.add(patches[next].clip(to, patches[next].to));
      next++;
    }
    Patch[] result = new Patch[first + middle.size() + patches.length - next];
    System.arraycopy(patches, 0, result, 0, first);
    for (int i = 0; i < middle.size(); i++) {
      result[first + i] = middle.get(i);
    }
    System.arraycopy(patches, next, result, first + middle.size(), patches.length - next);
    return result;
  }

  private int firstEndingAfter(long offset) {
    int low = 0;
    int high = patches.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (patches[middle].to > offset) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Splits a range into the parts that come from one source each. */
  private void forEachPart(long from, long to, PartAction action) {
    long at = from;
    for (int i = firstEndingAfter(from); i < patches.length && patches[i].from < to; i++) {
      Patch patch = patches[i];
      forUnpatched(at, patch.from, action);
      at = Math.min(to, patch.to);
      action.accept(patch.source, Math.max(from, patch.from) + patch.shift, at + patch.shift);
    }
    forUnpatched(at, to, action);
  }

  private void forUnpatched(long from, long to, PartAction action) {
    if (from < Math.min(to, belowSize)) {
      action.accept(below, from, Math.min(to, belowSize));
    }
    if (Math.max(from, belowSize) < to) {
      action.accept(zeros, Math.max(from, belowSize), to);
    }
  }

  @Override
  public void read(long from, long to, ByteBuffer into) {
    forEachPart(from, to, (source, start, end) -> source.read(start, end, into));
  }

  @Override
  public long dataBytes(long from, long to) {
    long[] sum = {0};
    forEachPart(from, to, (source, start, end) -> sum[0] += source.dataBytes(start, end));
    return sum[0];
  }

  @Override
  public void appendTo(ExtentBuilder tree, long from, long to) {
    forEachPart(from, to, (source, start, end) -> source.appendTo(tree, start, end));
  }

  /** Offset {@code x} of the file is offset {@code x + shift} of the source. */
  private record Patch(long from, long to, ReadableBytes source, long shift) {
    Patch clip(long newFrom, long newTo) {
      return new Patch(newFrom, newTo, source, shift);
    }
  }

  @FunctionalInterface
  private interface PartAction {
    void accept(ReadableBytes source, long from, long to);
  }
}
