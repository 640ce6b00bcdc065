package io.vaultfs.chunk;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.store.PackSync;
import io.vaultfs.store.Store;
import io.vaultfs.support.Cache;
import io.vaultfs.support.Pool;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stores each distinct chunk once and reads it back, checked. Safe for many threads. */
public final class ChunkStore implements AutoCloseable {
  public static final int MAX_CHUNK_BYTES = 256 << 10;
  public static final int PACK_HEADER_BYTES = PackAppender.MAGIC.length;

  private static final Logger LOG = LoggerFactory.getLogger(ChunkStore.class);

  private static final int MAX_IDLE_CODERS = 8;
  private static final int MAX_SUSPECTS = 1024;
  private static final long CACHE_BYTES = 8L << 20;

  private final PackStore packs;
  private final PackAppender appender;
  private final ChunkIndex index;
  private final IntSupplier compressionLevel;
  private final Pool<ChunkEncoder> encoders;
  private final Pool<ChunkDecoder> decoders;

  /** Compressed chunks of which a part was read. Raw ones are as quick to read again. */
  private final Cache<Hash, byte[]> decompressed =
      Cache.weighing(CACHE_BYTES, chunk -> chunk.length + 128);

  private final Cache<Hash, Boolean> suspects = Cache.counting(MAX_SUSPECTS);
  private final Store store;

  /** Shared to put, and exclusive to change what a put relies on. */
  private final ReadWriteLock sweepLock = new ReentrantReadWriteLock();

  private volatile Consumer<Hash> onPut = hash -> {};

  /** The packs that a writer may deduplicate onto. */
  private volatile Predicate<PackId> reusable = pack -> true;

  /** New packs are numbered from above {@code lastPack}. */
  public ChunkStore(
      Store store,
      PackStore packs,
      long lastPack,
      LongSupplier packBytes,
      IntSupplier compressionLevel) {
    this.store = store;

    this.packs = packs;
    this.appender = new PackAppender(packs, lastPack, packBytes);
    this.index = new ChunkIndex(store, appender);
    this.compressionLevel = compressionLevel;
    this.encoders = new Pool<>(MAX_IDLE_CODERS, ChunkEncoder::new, ChunkEncoder::close);
    this.decoders = new Pool<>(MAX_IDLE_CODERS, () -> new ChunkDecoder(packs), ChunkDecoder::close);
    // The first of each loads libraries. That fails for good if it finds no descriptor free.
    decoders.give(decoders.take());
    if (!store.isReadOnly()) {
      encoders.give(encoders.take());
    }
  }

  /** What each commit needs of the packs. */
  public PackSync packSync() {
    return index;
  }

  /** Gives up all that has not been committed, and numbers new packs from above another. */
  public void startOver(long lastPack) {
    betweenPuts(
        () -> {
          reusable = pack -> false;
          appender.abandonAndSkipTo(lastPack);
          index.discard();
          return true;
        });
  }

  /** While on, a writer stores a chunk anew instead of sharing one in a pack that exists now. */
  public void avoidOldPacks(boolean on) {
    if (!on) {
      reusable = pack -> true;
      return;
    }
    betweenPuts(
        () -> {
          long last = appender.lastId();
          reusable = pack -> pack.value() > last && pack.value() <= appender.lastId();
          return true;
        });
  }

  /** Stores the {@code length} bytes that {@code filler} writes. The next commit syncs them. */
  public Hash put(int length, Consumer<ByteBuffer> filler) {
    return put(length, filler, null);
  }

  /** {@code known} is what {@link #hashOf} has said of the same bytes. */
  public Hash put(int length, Consumer<ByteBuffer> filler, @Nullable Hash known) {
    return put(length, filler, known, compressionLevel.getAsInt());
  }

  public Hash hashOf(int length, Consumer<ByteBuffer> filler) {
    ChunkEncoder encoder = encoders.take();
    try {
      encoder.load(length, filler);
      return encoder.hash();
    } finally {
      encoders.give(encoder);
    }
  }

  /** Stores bytes that are known not to compress. */
  public Hash putRaw(byte[] bytes) {
    return put(bytes.length, buffer -> buffer.put(bytes), null, 0);
  }

  private Hash put(int length, Consumer<ByteBuffer> filler, @Nullable Hash known, int level) {
    ChunkEncoder encoder = encoders.take();
    sweepLock.readLock().lock();
    try {
      encoder.load(length, filler);
      Hash hash = known != null ? known : encoder.hash();
      onPut.accept(hash);
      if (!holdsIntact(hash)) {
        index.put(hash, encoder.append(hash, level, appender));
      }
      return hash;
    } finally {
      sweepLock.readLock().unlock();
      encoders.give(encoder);
    }
  }

  /** Reads the copy that is there, so that new content is never deduplicated onto damage. */
  private boolean holdsIntact(Hash hash) {
    // Read first: an entry from before the end of a collection must be judged by its rule.
    Predicate<PackId> allowed = reusable;
    Location location = indexed(hash);
    if (location == null || !allowed.test(location.pack())) {
      return false;
    }
    ChunkDecoder decoder = decoders.take();
    try {
      decoder.readRecord(hash, location);
      return true;
    } catch (VfsException e) {
      LOG.warn("Storing chunk {} again: {}", hash, e.getMessage());
      return false;
    } finally {
      decoders.give(decoder);
    }
  }

  /** Null if the index has no entry for the chunk, or a damaged one. */
  @Nullable Location indexed(Hash hash) {
    return index.salvage(hash);
  }

  /** Whether the place has an undamaged record of the chunk. */
  boolean isIntact(Hash hash, Location location) {
    ChunkDecoder decoder = decoders.take();
    try {
      decoder.readRecord(hash, location);
      return true;
    } catch (VfsException e) {
      VfsException.rethrowIfUnavailable(e);
      return false;
    } finally {
      decoders.give(decoder);
    }
  }

  /** Whether a read of the chunk has failed lately, so that a quick check should read it too. */
  public boolean isSuspect(Hash hash) {
    return suspects.get(hash) != null;
  }

  /** Puts a part of a chunk into the buffer. */
  public void read(Hash hash, int offset, int length, ByteBuffer into) {
    byte[] cached = decompressed.get(hash);
    if (cached != null) {
      into.put(cached, offset, length);
      return;
    }
    Location location = locate(hash);
    if (length < location.chunkBytes() && location.payloadBytes() < location.chunkBytes()) {
      byte[] whole = readAll(hash);
      decompressed.put(hash, whole);
      into.put(whole, offset, length);
    } else {
      read(hash, location, offset, length, into);
    }
  }

  public byte[] readAll(Hash hash) {
    Location location = locate(hash);
    ByteBuffer bytes = ByteBuffer.allocate(location.chunkBytes());
    read(hash, location, 0, location.chunkBytes(), bytes);
    return bytes.array();
  }

  private void read(Hash hash, Location location, int offset, int length, ByteBuffer into) {
    int start = into.position();
    ChunkDecoder decoder = decoders.take();
    try {
      decoder.read(hash, location, offset, length, into);
    } catch (VfsException e) {
      // Repacking may have moved the chunk and deleted its pack since it was located.
      VfsException.rethrowIfUnavailable(e);
      store.catchUp();
      Location now = locate(hash);
      if (now.equals(location)) {
        suspects.put(hash, true);
        throw e;
      }
      read(hash, now, offset, length, into.position(start));
    } finally {
      decoders.give(decoder);
    }
  }

  private Location locate(Hash hash) {
    Location location = index.find(hash);
    if (location == null) {
      store.catchUp();
      location = index.find(hash);
    }
    if (location == null) {
      throw VfsException.damaged(
          "chunk " + hash + " is not in the index; run 'vaultfs fsck --repair'");
    }
    return location;
  }

  private static byte[] toArray(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.limit()];
    buffer.get(0, bytes);
    return bytes;
  }

  public PackStore packs() {
    return packs;
  }

  /**
   * Says that the chunks are about to be read or put. The list is asked for only if that saves
   * round trips.
   */
  public void expect(Supplier<List<Hash>> hashes) {
    index.expect(hashes);
  }

  /** Makes what has been stored durable, so that the next commit indexes it without waiting. */
  public void syncPacks() {
    index.syncPacks();
  }

  /** Ends the current pack, so that no pack which exists now will change. */
  public void endPack() {
    appender.finishPack();
  }

  /**
   * Reads all packs, and indexes each sound record of a chunk that the index lacks or has only
   * damaged. No sweep may run meanwhile. The next commit makes it durable.
   */
  public void reindexFromPacks(Runnable onRecord) {
    try (ChunkAudit audit = new ChunkAudit(packs)) {
      BiConsumer<Hash, Location> adopt =
          (hash, found) -> {
            onRecord.run();
            Location known = indexed(hash);
            if (known == null || (!known.equals(found) && audit.fault(hash, known).isPresent())) {
              index.put(hash, found);
            }
          };
      packs.list().forEach((pack, size) -> PackScanner.scan(packs, pack, size, adopt));
    }
  }

  /** Starts the one sweep that may run, on a vault whose only writers are in this process. */
  public Sweep startLocalSweep() {
    return new LocalSweep(this, store, appender);
  }

  void tellOfPuts(Consumer<Hash> listener) {
    onPut = listener;
  }

  void unindex(Hash hash) {
    index.remove(hash);
    decompressed.remove(hash);
  }

  boolean copyRecord(Hash hash, Location from) {
    byte[] record;
    ChunkDecoder decoder = decoders.take();
    try {
      record = toArray(decoder.readRecord(hash, from));
    } catch (VfsException e) {
      VfsException.rethrowIfUnavailable(e);
      return false;
    } finally {
      decoders.give(decoder);
    }
    sweepLock.readLock().lock();
    try {
      index.put(hash, appender.append(record, record.length, from.chunkBytes()));
    } finally {
      sweepLock.readLock().unlock();
    }
    return true;
  }

  <T> T betweenPuts(Supplier<T> action) {
    sweepLock.writeLock().lock();
    try {
      return action.get();
    } finally {
      sweepLock.writeLock().unlock();
    }
  }

  @Override
  public void close() {
    appender.close();
    encoders.close();
    decoders.close();
  }
}
