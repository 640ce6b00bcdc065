package io.vaultfs.chunk;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.store.Store;
import io.vaultfs.support.Cache;
import io.vaultfs.support.Pool;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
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

  /** Held to put into and remove from the index, and to change {@link #spared}. */
  private final ReadWriteLock sweepLock = new ReentrantReadWriteLock();

  /** The chunks that writers have asked for since the running sweep began. */
  private @Nullable Set<Hash> spared;

  public ChunkStore(
      Store store, PackStore packs, LongSupplier packBytes, IntSupplier compressionLevel) {
    this.packs = packs;
    this.appender = new PackAppender(packs, ChunkIndex.LAST_PACK.get(store.committed()), packBytes);
    this.index = new ChunkIndex(store.committed(), appender);
    this.compressionLevel = compressionLevel;
    this.encoders = new Pool<>(MAX_IDLE_CODERS, ChunkEncoder::new, ChunkEncoder::close);
    this.decoders = new Pool<>(MAX_IDLE_CODERS, () -> new ChunkDecoder(packs), ChunkDecoder::close);
    store.addStep(index);
  }

  /** Stores the {@code length} bytes that {@code filler} writes. The next commit syncs them. */
  public Hash put(int length, Consumer<ByteBuffer> filler) {
    return put(length, filler, compressionLevel.getAsInt());
  }

  /** Stores bytes that are known not to compress. */
  public Hash putRaw(byte[] bytes) {
    return put(bytes.length, buffer -> buffer.put(bytes), 0);
  }

  private Hash put(int length, Consumer<ByteBuffer> filler, int level) {
    ChunkEncoder encoder = encoders.take();
    sweepLock.readLock().lock();
    try {
      Hash hash = encoder.load(length, filler);
      if (spared != null) {
        spared.add(hash);
      }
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
    Location location = index.find(hash);
    if (location == null) {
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
      Location now = locate(hash);
      if (now.equals(location)) {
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
            Location known = index.find(hash);
            if (known == null || (!known.equals(found) && audit.fault(hash, known).isPresent())) {
              index.put(hash, found);
            }
          };
      packs.list().forEach((pack, size) -> PackScanner.scan(packs, pack, size, adopt));
    }
  }

  /** Starts the one sweep that may run. See {@link Sweep}. */
  public Sweep startSweep() {
    Set<PackId> existing = packs.list().keySet();
    return exclusively(
        () -> {
          // A crash leaves packs with numbers that no commit has recorded. They are garbage too.
          existing.forEach(appender::skipPast);
          spared = ConcurrentHashMap.newKeySet();
          return new Sweep(spared, appender.finishPack());
        });
  }

  private <T> T exclusively(Supplier<T> action) {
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

  /**
   * The right to remove chunks while writers run. A writer that asks for a chunk either comes
   * before its removal, and spares it, or comes after, finds nothing and stores it again.
   */
  public final class Sweep implements AutoCloseable {
    private final Set<Hash> asked;
    private final long lastFinishedPack;

    private Sweep(Set<Hash> asked, long lastFinishedPack) {
      this.asked = asked;
      this.lastFinishedPack = lastFinishedPack;
    }

    /** Whether the pack was finished when the sweep began, so that no new entry can point at it. */
    public boolean covers(PackId pack) {
      return pack.value() <= lastFinishedPack;
    }

    /** Takes the chunks out of the index, and returns those that writers have spared. */
    public List<Hash> remove(List<Hash> hashes) {
      return exclusively(
          () -> {
            List<Hash> kept = new ArrayList<>();
            for (Hash hash : hashes) {
              if (asked.contains(hash)) {
                kept.add(hash);
              } else {
                index.remove(hash);
                decompressed.remove(hash);
              }
            }
            return kept;
          });
    }

    /** Copies a chunk's record to the current pack, or returns false if it is damaged. */
    public boolean move(Hash hash, Location from) {
      byte[] record;
      ChunkDecoder decoder = decoders.take();
      try {
        record = toArray(decoder.readRecord(hash, from));
      } catch (VfsException e) {
        return false;
      } finally {
        decoders.give(decoder);
      }
      index.put(hash, appender.append(record, record.length, from.chunkBytes()));
      return true;
    }

    @Override
    public void close() {
      sweepLock.writeLock().lock();
      try {
        spared = null;
      } finally {
        sweepLock.writeLock().unlock();
      }
    }
  }
}
