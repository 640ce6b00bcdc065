package io.vaultfs.chunk;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.function.Consumer;

/** Hashes and compresses chunks, in buffers of its own. For one thread at a time. */
final class ChunkEncoder implements AutoCloseable {
  /** Shorter chunks gain less than a zstd frame costs. */
  private static final int MIN_COMPRESSED_BYTES = 64;

  private static final int SAMPLES = 1024;

  /** Noise has 2,046 pairs of equal bytes in a sample, give or take 45. */
  private static final int MAX_EQUAL_PAIRS_IN_NOISE = 2250;

  private final MessageDigest sha256 = Hash.newDigest();
  private final ZstdCompressCtx zstd = new ZstdCompressCtx();

  /** The chunk, behind room for a header, so that a raw record needs no copy. */
  private final byte[] plain = new byte[PackRecord.MAX_BYTES];

  private final byte[] packed = new byte[(int) Zstd.compressBound(PackRecord.MAX_BYTES)];
  private int chunkBytes;
  private boolean lastWasNoise;

  /** Takes in the next chunk. */
  void load(int length, Consumer<ByteBuffer> filler) {
    chunkBytes = length;
    filler.accept(ByteBuffer.wrap(plain, PackRecord.HEADER_BYTES, length));
  }

  Hash hash() {
    sha256.update(plain, PackRecord.HEADER_BYTES, chunkBytes);
    return Hash.finish(sha256);
  }

  /** Appends the loaded chunk as a record. It is compressed if that saves 3%. */
  Location append(Hash hash, int level, PackAppender appender) {
    int start = PackRecord.HEADER_BYTES;
    if (level > 0 && chunkBytes >= MIN_COMPRESSED_BYTES && !(lastWasNoise && looksLikeNoise())) {
      int size =
          zstd.setLevel(level)
              .compressByteArray(packed, start, packed.length - start, plain, start, chunkBytes);
      lastWasNoise = size >= chunkBytes - chunkBytes / 32;
      if (!lastWasNoise) {
        int length = PackRecord.writeHeader(packed, PackRecord.ZSTD, size, chunkBytes, hash);
        return appender.append(packed, length, chunkBytes);
      }
    }
    if (chunkBytes >= CheckedBlocks.MIN_CHUNK_BYTES) {
      int size = CheckedBlocks.payloadBytes(chunkBytes);
      CheckedBlocks.write(hash, plain, start, chunkBytes, ByteBuffer.wrap(packed, start, size));
      int length = PackRecord.writeHeader(packed, PackRecord.BLOCKS, size, chunkBytes, hash);
      return appender.append(packed, length, chunkBytes);
    }
    int length = PackRecord.writeHeader(plain, PackRecord.RAW, chunkBytes, chunkBytes, hash);
    return appender.append(plain, length, chunkBytes);
  }

  /** Whether a sample has all byte values about equally often, as media and archives do. */
  private boolean looksLikeNoise() {
    if (chunkBytes < SAMPLES * 8) {
      return false;
    }
    int[] counts = new int[256];
    int equalPairs = 0;
    int stride = chunkBytes / SAMPLES;
    for (int i = 0; i < SAMPLES; i++) {
      equalPairs += counts[plain[PackRecord.HEADER_BYTES + i * stride] & 0xFF]++;
    }
    return equalPairs < MAX_EQUAL_PAIRS_IN_NOISE;
  }

  @Override
  public void close() {
    zstd.close();
  }
}
