package io.vaultfs.store;

import io.vaultfs.fs.Capacity;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.io.IOException;
import java.nio.file.FileStore;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Refuses changes that the disk could not hold, so that a full disk fails the writer and not a
 * later commit. A reserve stays free for deleting, pruning and collecting.
 */
public final class FreeSpace implements RecordSpace {
  private static final long BUCKET_BYTES = 1L << 50;
  private static final long MIN_RESERVE_BYTES = 16L << 20;
  private static final long MAX_RESERVE_BYTES = 512L << 20;

  /** Covers records, and data that has been accepted but has not reached the disk yet. */
  private static final int SAFETY_FACTOR = 2;

  /** Other programs use the disk too, so a measurement is trusted only this long. */
  private static final long MEASUREMENT_LIFE_NANOS = 200_000_000;

  /**
   * A change that weighs more has to leave more of the reserve, so that plain files can still be
   * deleted after it.
   */
  private static final long LIGHT_BYTES = 16 << 10;

  /** What each kind of change may take when not even the reserve is free, between two prunings. */
  private static final long OVERDRAFT_BYTES = 2 << 20;

  private final List<FileStore> disks;
  private final Store store;
  private final LongSupplier bytesInFlight;
  private final boolean packsAreRemote;

  // Guarded by this.

  /** The disk's free bytes, less twice what is on its way there. */
  private long room;

  private long reserve = MIN_RESERVE_BYTES;
  private long measuredAtNanos;
  private long lightOverdraft;
  private long heavyOverdraft;

  /** {@code bytesInFlight} tells of accepted data that the store does not count. */
  public FreeSpace(
      List<FileStore> disks, Store store, LongSupplier bytesInFlight, boolean packsAreRemote) {
    this.packsAreRemote = packsAreRemote;
    this.disks = List.copyOf(disks);
    this.store = store;
    this.bytesInFlight = bytesInFlight;
    this.measuredAtNanos = System.nanoTime();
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
    return take(bytes, 1);
  }

  /** Takes room unless that leaves less than a share of the reserve. */
  private boolean take(long bytes, double shareLeft) {
    long cost = bytes * SAFETY_FACTOR;
    if (room - cost < reserve * shareLeft
        || System.nanoTime() - measuredAtNanos > MEASUREMENT_LIFE_NANOS) {
      measure();
    }
    if (room - cost < reserve * shareLeft) {
      return false;
    }
    room -= cost;
    return true;
  }

  private void measure() {
    long unwritten = store.uncommittedBytes() + bytesInFlight.getAsLong();
    try {
      FileStore disk = fullest();
      reserve = reserveOf(disk.getTotalSpace());
      room = disk.getUsableSpace() - unwritten * SAFETY_FACTOR;
    } catch (IOException e) {
      throw VfsException.io("cannot measure the vault's disk", e);
    }
    measuredAtNanos = System.nanoTime();
    if (room >= reserve) {
      historyWasPruned();
    }
  }

  private FileStore fullest() throws IOException {
    FileStore fullest = disks.get(0);
    for (FileStore disk : disks.subList(1, disks.size())) {
      if (availableOn(disk) < availableOn(fullest)) {
        fullest = disk;
      }
    }
    return fullest;
  }

  private static long availableOn(FileStore disk) throws IOException {
    return disk.getUsableSpace() - reserveOf(disk.getTotalSpace());
  }

  /** Commits what is waiting, so that no estimate stands in the way of the transaction. */
  @Override
  public void settleIfTight() {
    if (isTight()) {
      store.sync();
    }
  }

  private synchronized boolean isTight() {
    if (room < reserve) {
      measure();
    }
    return room < reserve && store.uncommittedBytes() > reserve / 32;
  }

  /**
   * Call within a transaction that adds no content, such as a deletion. Its records take room too,
   * since the old ones stay in the history. It may use half of the reserve; pruning needs the rest.
   */
  @Override
  public synchronized void requireForRecords(long bytes) {
    boolean light = bytes <= LIGHT_BYTES;
    if (take(bytes, light ? 0.5 : 0.75)) {
      return;
    }
    if ((light ? lightOverdraft : heavyOverdraft) + bytes > OVERDRAFT_BYTES) {
      throw new VfsException(
          Reason.NO_SPACE,
          "the vault's disk is too full even for the history of this; run 'vaultfs prune --older-than 0s'");
    }
    lightOverdraft += light ? bytes : 0;
    heavyOverdraft += light ? 0 : bytes;
  }

  /** The records that have gone leave room in the backend's file, which the disk does not show. */
  public synchronized void historyWasPruned() {
    lightOverdraft = 0;
    heavyOverdraft = 0;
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
      FileStore disk = fullest();
      long total = disk.getTotalSpace();
      long available = Math.max(0, availableOn(disk));
      return new Capacity(total, disk.getUnallocatedSpace(), available, inodes);
    } catch (IOException e) {
      throw VfsException.io("cannot measure the vault's disk", e);
    }
  }
}
