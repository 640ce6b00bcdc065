package io.vaultfs.chunk;

import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import java.nio.ByteBuffer;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;

/** Finds the sound records of a pack without the index. It finds its way again after damage. */
public final class PackScanner {
  private static final int WINDOW_BYTES = 64 << 10;

  private PackScanner() {}

  public static void scan(
      PackStore packs, PackId pack, long size, BiConsumer<Hash, Location> onRecord) {
    try (ChunkAudit audit = new ChunkAudit(packs)) {
      scan(packs, pack, size, (hash, location) -> audit.fault(hash, location).isEmpty(), onRecord);
    }
  }

  /** Finds what looks like a record, and checks none. */
  static void scanHeaders(
      PackStore packs, PackId pack, long size, BiConsumer<Hash, Location> onRecord) {
    scan(packs, pack, size, (hash, location) -> true, onRecord);
  }

  private static void scan(
      PackStore packs,
      PackId pack,
      long size,
      BiPredicate<Hash, Location> isSound,
      BiConsumer<Hash, Location> onRecord) {
    ByteBuffer window = ByteBuffer.allocate(WINDOW_BYTES).limit(0);
    long windowAt = 0;
    long at = 0;
    while (at + PackRecord.HEADER_BYTES <= size) {
      if (at + PackRecord.HEADER_BYTES > windowAt + window.limit()) {
        windowAt = at;
        packs.read(pack, at, window.clear().limit((int) Math.min(WINDOW_BYTES, size - at)));
      }
      ByteBuffer header = window.slice((int) (at - windowAt), PackRecord.HEADER_BYTES);
      Location location = PackRecord.locationIn(header, pack, at);
      if (location != null
          && at + location.recordBytes() <= size
          && isSound.test(PackRecord.hash(header), location)) {
        onRecord.accept(PackRecord.hash(header), location);
        at += location.recordBytes();
      } else {
        at++;
      }
    }
  }
}
