package io.vaultfs.chunk;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.support.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Appends records to the current pack and starts another when it is full. A pack from an earlier
 * run is never appended to, so a torn end is never built upon.
 */
final class PackAppender implements AutoCloseable {
  static final byte[] MAGIC = "vaultfs\u0001".getBytes(US_ASCII);

  /** Appends wait while this many full packs are not yet on the disk. */
  private static final int MAX_FULL_PACKS = 2;

  private static final int MAX_UPLOADS = 4;

  private final ExecutorService finisher;
  private final Semaphore fullPacks;
  private final PackStore packs;
  private final LongSupplier packBytes;

  /** The current pack, and full ones whose last sync has not returned. Guarded by this. */
  private final List<OpenPack> open = new ArrayList<>();

  private @Nullable OpenPack current;
  private long lastId;

  /**
   * A sync that failed may succeed when repeated though the data is gone, so failure is final, but
   * for an upload.
   */
  private volatile @Nullable VfsException failure;

  PackAppender(PackStore packs, long lastId, LongSupplier packBytes) {
    this.finisher =
        Executors.newFixedThreadPool(
            packs.isRemote() ? MAX_UPLOADS : 1, Threads.named("pack-sync"));
    this.fullPacks = new Semaphore(packs.isRemote() ? MAX_UPLOADS : MAX_FULL_PACKS);
    this.packs = packs;
    this.lastId = lastId;
    this.packBytes = packBytes;
  }

  Location append(byte[] record, int recordBytes, int chunkBytes) {
    OpenPack pack;
    Location location;
    synchronized (this) {
      pack = current != null ? current : startPack();
      if (pack.size == 0) {
        pack.append(MAGIC, MAGIC.length);
      }
      location = new Location(pack.id, pack.size, recordBytes, chunkBytes);
      pack.append(record, recordBytes);
      if (pack.size < packBytes.getAsLong()) {
        return location;
      }
      current = null;
    }
    fullPacks.acquireUninterruptibly();
    try {
      finisher.execute(() -> finishInBackground(pack));
    } catch (OutOfMemoryError noThread) {
      // The pack is still among the open ones, so the next commit syncs it.
      fullPacks.release();
    }
    return location;
  }

  private void finishInBackground(OpenPack pack) {
    try {
      pack.finish();
    } catch (VfsException e) {
      noteFailure(e);
    } finally {
      fullPacks.release();
    }
  }

  private OpenPack startPack() {
    Optional<PackStore.Writer> writer = Optional.empty();
    while (writer.isEmpty()) {
      writer = packs.create(new PackId(++lastId));
    }
    OpenPack pack = new OpenPack(new PackId(lastId), writer.get());
    open.add(pack);
    current = pack;
    return pack;
  }

  /** Makes all earlier appends durable. */
  void sync() {
    if (packs.isRemote()) {
      endAll().forEach(OpenPack::finish);
    } else {
      openPacks().forEach(OpenPack::sync);
    }
    checkNotFailed();
  }

  /** The newest first, as the others are being uploaded already. */
  private synchronized List<OpenPack> endAll() {
    current = null;
    List<OpenPack> all = new ArrayList<>(open);
    Collections.reverse(all);
    return all;
  }

  /** Gives up the packs that are not durable yet. */
  synchronized void abandonAndSkipTo(long id) {
    endAll().forEach(pack -> pack.writer.close());
    open.clear();
    lastId = id;
  }

  private void noteFailure(VfsException cause) {
    if (!packs.isRemote()) {
      failure = cause;
    }
  }

  /** Ends the current pack, and returns the highest number that will get no more records. */
  long finishPack() {
    OpenPack pack;
    long last;
    synchronized (this) {
      pack = current;
      current = null;
      last = lastId;
    }
    if (pack != null) {
      pack.finish();
    }
    return last;
  }

  synchronized void skipPast(PackId existing) {
    lastId = Math.max(lastId, existing.value());
  }

  synchronized long lastId() {
    return lastId;
  }

  private synchronized List<OpenPack> openPacks() {
    return List.copyOf(open);
  }

  private void checkNotFailed() {
    VfsException cause = failure;
    if (cause != null) {
      throw new VfsException(
          cause.reason(), cause.getMessage() + "; check the disk, then mount again", cause);
    }
  }

  @Override
  public void close() {
    Threads.drain(finisher);
    openPacks().forEach(pack -> pack.writer.close());
  }

  /** Its own monitor orders syncs; appends run under the appender's. */
  private final class OpenPack {
    final PackId id;
    final PackStore.Writer writer;
    volatile long size;
    private long syncedSize;

    OpenPack(PackId id, PackStore.Writer writer) {
      this.id = id;
      this.writer = writer;
    }

    void append(byte[] bytes, int length) {
      long end = size + length;
      checkNotFailed();
      writer.append(bytes, length);
      size = end;
    }

    synchronized void sync() {
      long target = size;
      if (syncedSize < target) {
        checkNotFailed();
        try {
          writer.sync();
        } catch (VfsException e) {
          noteFailure(e);
          throw e;
        }
        syncedSize = target;
      }
    }

    void finish() {
      sync();
      synchronized (PackAppender.this) {
        open.remove(this);
      }
      writer.close();
    }
  }
}
