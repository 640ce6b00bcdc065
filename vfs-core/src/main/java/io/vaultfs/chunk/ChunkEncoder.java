package io.vaultfs.chunk;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.function.Consumer;

/** Hashes and compresses chunks, in buffers of its own. For one thread at a time. */
final class ChunkEncoder implements AutoCloseable {
  /** Shorter chunks gain less than a zstd frame costs. */
  private static final int MIN_COMPRESSED_BYTES = 64;

  private final MessageDigest sha256;
  private final ZstdCompressCtx zstd = new ZstdCompressCtx();

  /** The chunk, behind room for a header, so that a raw record needs no copy. */
  private final byte[] plain = new byte[PackRecord.MAX_BYTES];

  private final byte[] packed =
      new byte[PackRecord.HEADER_BYTES + (int) Zstd.compressBound(ChunkStore.MAX_CHUNK_BYTES)];
  private int chunkBytes;

  ChunkEncoder() {
    try {
      sha256 = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** Takes in the next chunk and returns its hash. */
  Hash load(int length, Consumer<ByteBuffer> filler) {
    chunkBytes = length;
    filler.accept(ByteBuffer.wrap(plain, PackRecord.HEADER_BYTES, length));
    sha256.update(plain, PackRecord.HEADER_BYTES, length);
    return Hash.read(ByteBuffer.wrap(sha256.digest()));
  }

  /** Appends the loaded chunk as a record. It is compressed if that saves 3%. */
  Location append(Hash hash, int level, PackAppender appender) {
    if (level > 0 && chunkBytes >= MIN_COMPRESSED_BYTES) {
      int start = PackRecord.HEADER_BYTES;
      int size =
          zstd.setLevel(level)
              .compressByteArray(packed, start, packed.length - start, plain, start, chunkBytes);
      if (size < chunkBytes - chunkBytes / 32) {
        int length = PackRecord.seal(packed, PackRecord.ZSTD, size, chunkBytes, hash);
        return appender.append(packed, length, chunkBytes);
      }
    }
    int length = PackRecord.seal(plain, PackRecord.RAW, chunkBytes, chunkBytes, hash);
    return appender.append(plain, length, chunkBytes);
  }

  @Override
  public void close() {
    zstd.close();
  }
}
