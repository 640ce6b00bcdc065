package io.vaultfs.chunk;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The payload of a large chunk that does not compress: its bytes in blocks of 4 KiB, each followed
 * by a checksum. A small read of a database or disk image then fetches and checks a block or two,
 * not the whole chunk.
 */
final class CheckedBlocks {
  /** Shorter chunks are as quick to read whole. */
  static final int MIN_CHUNK_BYTES = 16 << 10;

  private static final int BLOCK_BYTES = 4096;
  private static final int STRIDE = BLOCK_BYTES + Integer.BYTES;

  private CheckedBlocks() {}

  static int payloadBytes(int chunkBytes) {
    return chunkBytes + (chunkBytes + BLOCK_BYTES - 1) / BLOCK_BYTES * Integer.BYTES;
  }

  /** Where in the payload the block with this byte of the chunk starts. */
  static int startOf(int offset) {
    return offset / BLOCK_BYTES * STRIDE;
  }

  /** Where in the payload the blocks that hold the chunk up to {@code end} are over. */
  static int endOf(int end, int chunkBytes) {
    return Math.min(startOf(end - 1) + STRIDE, payloadBytes(chunkBytes));
  }

  static void write(Hash hash, byte[] chunk, int from, int length, ByteBuffer payload) {
    CRC32C crc = new CRC32C();
    for (int at = 0; at < length; at += BLOCK_BYTES) {
      int size = Math.min(BLOCK_BYTES, length - at);
      crc.reset();
      crc.update(chunk, from + at, size);
      payload.put(chunk, from + at, size).putInt(checksum(crc, hash, at));
    }
  }

  /**
   * Copies a range of the chunk out of its blocks, or returns false if one is damaged.
   *
   * @param blocks the payload from {@link #startOf} to {@link #endOf}, at position 0
   */
  static boolean read(Hash hash, ByteBuffer blocks, int offset, int length, ByteBuffer into) {
    CRC32C crc = new CRC32C();
    int limit = blocks.limit();
    int at = offset - offset % BLOCK_BYTES;
    for (int start = 0; start < limit; start += STRIDE) {
      int size = Math.min(STRIDE, limit - start) - Integer.BYTES;
      int stored = blocks.limit(limit).getInt(start + size);
      crc.reset();
      crc.update(blocks.limit(start + size).position(start));
      if (stored != checksum(crc, hash, at)) {
        return false;
      }
      int skipped = Math.max(0, offset - at);
      into.put(
          blocks.limit(start + Math.min(size, offset + length - at)).position(start + skipped));
      at += BLOCK_BYTES;
    }
    return true;
  }

  /** Mixed with the chunk and the place, so that a sound block from elsewhere does not pass. */
  private static int checksum(CRC32C crc, Hash hash, int offset) {
    return (int) crc.getValue() ^ (int) hash.fourth() ^ offset;
  }
}
