package io.vaultfs.store;

import io.vaultfs.fs.Capacity;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.io.IOException;
import java.nio.file.FileStore;
import java.util.function.LongSupplier;

/**
 * Refuses changes that the disk could not hold, so that a full disk fails the writer and not a
 * later commit. A reserve stays free for deleting, pruning and collecting.
 */
public final class FreeSpace {
  private static final long BUCKET_BYTES = 1L << 50;
  private static final long MIN_RESERVE_BYTES = 16L << 20;
  private static final long MAX_RESERVE_BYTES = 512L << 20;

  /** Covers records, and data that has been accepted but has not reached the disk yet. */
  private static final int SAFETY_FACTOR = 2;

  /** Other programs use the disk too, so a measurement is trusted only this long. */
  private static final long MEASUREMENT_LIFE_NANOS = 200_000_000;

  private final FileStore disk;
  private final Store store;
  private final LongSupplier bytesInFlight;
  private final boolean packsAreRemote;
  private long allowance;
  private long measuredAtNanos;

  /** {@code bytesInFlight} tells of accepted data that the store does not count. */
  public FreeSpace(
      FileStore disk, Store store, LongSupplier bytesInFlight, boolean packsAreRemote) {
    this.packsAreRemote = packsAreRemote;
    this.disk = disk;
    this.store = store;
    this.bytesInFlight = bytesInFlight;
  }

  /** Call before a transaction that adds about this much. */
  public void require(long bytes) {
    if (take(bytes)) {
      return;
    }
    store.sync();
    if (!take(bytes)) {
      throw new VfsException(
          Reason.NO_SPACE, "the vault's disk is full; delete files, then run prune and gc");
    }
  }

  private synchronized boolean take(long bytes) {
    long cost = bytes * SAFETY_FACTOR;
    if (allowance < cost || System.nanoTime() - measuredAtNanos > MEASUREMENT_LIFE_NANOS) {
      long unwritten = store.uncommittedBytes() + bytesInFlight.getAsLong();
      allowance = capacity(0).availableBytes() - unwritten * SAFETY_FACTOR;
      measuredAtNanos = System.nanoTime();
    }
    if (allowance < cost) {
      return false;
    }
    allowance -= cost;
    return true;
  }

  /** What writers must leave free of a disk of this size. */
  public static long reserveOf(long totalBytes) {
    return Math.max(MIN_RESERVE_BYTES, Math.min(MAX_RESERVE_BYTES, totalBytes / 20));
  }

  /**
   * What programs are told. A bucket has no size, and the disk only holds what is on its way there.
   */
  public Capacity shownCapacity(long inodes) {
    return packsAreRemote
        ? new Capacity(BUCKET_BYTES, BUCKET_BYTES, BUCKET_BYTES, inodes)
        : capacity(inodes);
  }

  public Capacity capacity(long inodes) {
    try {
      long total = disk.getTotalSpace();
      long available = Math.max(0, disk.getUsableSpace() - reserveOf(total));
      return new Capacity(total, disk.getUnallocatedSpace(), available, inodes);
    } catch (IOException e) {
      throw VfsException.io("cannot measure the vault's disk", e);
    }
  }
}
