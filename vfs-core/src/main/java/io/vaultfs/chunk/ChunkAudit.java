package io.vaultfs.chunk;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackStore;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Optional;

/** Checks stored chunks against their SHA-256, past every cache. For one thread at a time. */
public final class ChunkAudit implements AutoCloseable {
  private final ChunkDecoder decoder;
  private final MessageDigest sha256 = Hash.newDigest();
  private final ByteBuffer chunk = ByteBuffer.allocate(ChunkStore.MAX_CHUNK_BYTES);

  public ChunkAudit(PackStore packs) {
    this.decoder = new ChunkDecoder(packs);
  }

  /** What is wrong with the record at a location, if anything. */
  public Optional<String> fault(Hash hash, Location location) {
    try {
      if (location.payloadBytes() > location.chunkBytes()) {
        // A read of blocks would pass over the header.
        decoder.readRecord(hash, location);
      }
      decoder.read(hash, location, 0, location.chunkBytes(), chunk.clear());
    } catch (VfsException e) {
      VfsException.rethrowIfUnavailable(e);
      return Optional.of(requireNonNull(e.getMessage()));
    }
    sha256.update(chunk.flip());
    return Hash.finish(sha256).equals(hash)
        ? Optional.empty()
        : Optional.of(
            location.pack() + " has other content than was stored at offset " + location.offset());
  }

  @Override
  public void close() {
    decoder.close();
  }
}
