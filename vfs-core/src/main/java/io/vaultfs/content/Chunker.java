package io.vaultfs.content;

/**
 * FastCDC with normalised chunking, fed a block at a time. Chunks are a quarter of the average to
 * four times the average long. Changing its table or masks breaks no vault, but ends deduplication
 * against what vaults already hold.
 */
final class Chunker {
  private static final long[] GEAR = gearTable();

  private final int minBytes;
  private final int normalBytes;
  private final int maxBytes;
  private final long strictMask;
  private final long easyMask;
  private int chunkBytes;
  private long fingerprint;

  /** The average is a power of two, from 16 to 65,536. */
  Chunker(int averageBytes) {
    int bits = Integer.numberOfTrailingZeros(averageBytes);
    minBytes = averageBytes / 4;
    normalBytes = averageBytes * 3 / 4;
    maxBytes = averageBytes * 4;
    strictMask = -1L << (Long.SIZE - (bits + 2));
    easyMask = -1L << (Long.SIZE - (bits - 2));
  }

  /** Returns the index at which the current chunk ends, or -1 if it goes on past the block. */
  int findEnd(byte[] block, int from) {
    int start = from - chunkBytes;
    int at = Math.max(from, start + minBytes);
    int normal = Math.max(at, start + normalBytes);
    int max = start + maxBytes;
    int end = scan(block, at, Math.min(normal, block.length), strictMask);
    if (end < 0) {
      end = scan(block, normal, Math.min(max, block.length), easyMask);
    }
    if (end < 0 && max > block.length) {
      chunkBytes = block.length - start;
      return -1;
    }
    reset();
    return end < 0 ? max : end;
  }

  /** Begins a new chunk. */
  void reset() {
    chunkBytes = 0;
    fingerprint = 0;
  }

  private int scan(byte[] block, int from, int to, long mask) {
    long[] gear = GEAR;
    long hash = fingerprint;
    for (int i = from; i < to; i++) {
      hash = (hash << 1) + gear[block[i] & 0xFF];
      if ((hash & mask) == 0) {
        return i + 1;
      }
    }
    fingerprint = hash;
    return -1;
  }

  /** The first 256 outputs of SplitMix64 from seed 0. */
  private static long[] gearTable() {
    long[] table = new long[256];
    for (int i = 0; i < table.length; i++) {
      long z = (i + 1) * 0x9E3779B97F4A7C15L;
      z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
      z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
      table[i] = z ^ (z >>> 31);
    }
    return table;
  }
}
