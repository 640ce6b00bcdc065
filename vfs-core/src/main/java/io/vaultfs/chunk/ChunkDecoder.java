package io.vaultfs.chunk;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackStore;
import java.nio.ByteBuffer;

/** Reads and checks records, in buffers of its own. For one thread at a time. */
final class ChunkDecoder implements AutoCloseable {
  private final PackStore packs;
  private final ZstdDecompressCtx zstd = new ZstdDecompressCtx();
  private final ByteBuffer record = ByteBuffer.allocateDirect(PackRecord.MAX_BYTES);
  private final ByteBuffer chunk = ByteBuffer.allocateDirect(ChunkStore.MAX_CHUNK_BYTES);

  ChunkDecoder(PackStore packs) {
    this.packs = packs;
  }

  /** The checked record, valid until the next call. */
  ByteBuffer readRecord(Hash hash, Location location) {
    packs.read(location.pack(), location.offset(), record.clear().limit(location.recordBytes()));
    if (!PackRecord.isIntact(record, hash)) {
      throw VfsException.damaged(location.pack() + " is damaged at offset " + location.offset());
    }
    return record.position(0);
  }

  /** The checked chunk, valid until the next call. */
  ByteBuffer readChunk(Hash hash, Location location) {
    int payloadBytes = readRecord(hash, location).limit() - PackRecord.HEADER_BYTES;
    byte codec = PackRecord.codec(record);
    if (codec == PackRecord.RAW) {
      return record.slice(PackRecord.HEADER_BYTES, payloadBytes);
    }
    if (codec != PackRecord.ZSTD) {
      throw VfsException.damaged("chunk " + hash + " has the unknown codec " + codec);
    }
    try {
      int length =
          zstd.decompressDirectByteBuffer(
              chunk, 0, chunk.capacity(), record, PackRecord.HEADER_BYTES, payloadBytes);
      return chunk.slice(0, length);
    } catch (ZstdException e) {
      throw VfsException.io("chunk " + hash + " cannot be decompressed", e);
    }
  }

  @Override
  public void close() {
    zstd.close();
  }
}
