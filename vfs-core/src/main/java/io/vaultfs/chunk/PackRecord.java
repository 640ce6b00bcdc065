package io.vaultfs.chunk;

import io.vaultfs.spi.PackId;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The layout of one chunk in a pack: checksum, codec, both lengths, hash and payload. */
final class PackRecord {
  static final byte RAW = 0;
  static final byte ZSTD = 1;
  static final byte BLOCKS = 2;

  private static final int CODEC_AT = 4;
  private static final int HASH_AT = 13;
  static final int HEADER_BYTES = HASH_AT + Hash.BYTES;

  static final int MAX_BYTES =
      HEADER_BYTES + CheckedBlocks.payloadBytes(ChunkStore.MAX_CHUNK_BYTES);

  private PackRecord() {}

  /** Writes the header in front of a payload that is in place. Returns the record's length. */
  static int writeHeader(byte[] record, byte codec, int payloadBytes, int chunkBytes, Hash hash) {
    int length = HEADER_BYTES + payloadBytes;
    ByteBuffer out = ByteBuffer.wrap(record, 0, length).position(CODEC_AT);
    out.put(codec).putInt(payloadBytes).putInt(chunkBytes).put(hash.bytes());
    out.putInt(0, checksum(out));
    return length;
  }

  /** Whether the buffer holds, from 0 to its limit, an undamaged record of the chunk. */
  static boolean isIntact(ByteBuffer record, Hash hash) {
    return record.getInt(0) == checksum(record) && hash.equals(hash(record));
  }

  /** Where the record is that starts with this header, or null if no record could. */
  static @Nullable Location locationIn(ByteBuffer header, PackId pack, long offset) {
    int payloadBytes = header.getInt(CODEC_AT + 1);
    int chunkBytes = header.getInt(CODEC_AT + 1 + Integer.BYTES);
    boolean possible =
        chunkBytes > 0
            && chunkBytes <= ChunkStore.MAX_CHUNK_BYTES
            && switch (codec(header)) {
              case RAW -> payloadBytes == chunkBytes;
              case ZSTD -> payloadBytes > 0 && payloadBytes < chunkBytes;
              case BLOCKS -> payloadBytes == CheckedBlocks.payloadBytes(chunkBytes);
              default -> false;
            };
    return possible ? new Location(pack, offset, HEADER_BYTES + payloadBytes, chunkBytes) : null;
  }

  static Hash hash(ByteBuffer record) {
    return Hash.read(record.position(HASH_AT));
  }

  static byte codec(ByteBuffer record) {
    return record.get(CODEC_AT);
  }

  private static int checksum(ByteBuffer record) {
    CRC32C crc = new CRC32C();
    crc.update(record.position(CODEC_AT));
    return (int) crc.getValue();
  }
}
