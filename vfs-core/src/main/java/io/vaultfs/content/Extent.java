package io.vaultfs.content;

import io.vaultfs.chunk.Hash;

/** A stored stretch of a file. A whole file is one extent, its root. */
public sealed interface Extent extends Content {

  @Override
  default Extent stored() {
    return this;
  }

  /** Zeros that take no space. */
  record Hole(long size) implements Extent {
    /** The content of an empty file. */
    public static final Extent EMPTY = new Hole(0);

    @Override
    public long dataBytes() {
      return 0;
    }
  }

  /** A part of a chunk. */
  record Slice(Hash chunk, int offset, long size) implements Extent {
    @Override
    public long dataBytes() {
      return size;
    }
  }

  /**
   * Extents in a row, listed in a chunk of their own.
   *
   * @param height 1 if they are holes and slices, else one more than theirs
   */
  record Subtree(Hash node, int height, long size, long dataBytes) implements Extent {}
}
