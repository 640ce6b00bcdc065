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
      throw damaged(location);
    }
    return record.position(0);
  }

  /** Puts a checked part of a chunk into the buffer. */
  void read(Hash hash, Location location, int offset, int length, ByteBuffer into) {
    if (offset + length > location.chunkBytes()) {
      throw VfsException.damaged("chunk " + hash + " is shorter than its extent");
    }
    // Only this codec makes a payload longer than its chunk, so the header need not be read.
    if (location.payloadBytes() > location.chunkBytes()) {
      int start = CheckedBlocks.startOf(offset);
      record.clear().limit(CheckedBlocks.endOf(offset + length, location.chunkBytes()) - start);
      packs.read(location.pack(), location.offset() + PackRecord.HEADER_BYTES + start, record);
      if (!CheckedBlocks.read(hash, record.position(0), offset, length, into)) {
        throw damaged(location);
      }
      return;
    }
    ByteBuffer whole = readWhole(hash, location);
    if (whole.limit() != location.chunkBytes()) {
      throw damaged(location);
    }
    into.put(whole.slice(offset, length));
  }

  private ByteBuffer readWhole(Hash hash, Location location) {
    byte codec = PackRecord.codec(readRecord(hash, location));
    int payloadBytes = location.payloadBytes();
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

  private static VfsException damaged(Location location) {
    return VfsException.damaged(location.pack() + " is damaged at offset " + location.offset());
  }

  @Override
  public void close() {
    zstd.close();
  }
}
