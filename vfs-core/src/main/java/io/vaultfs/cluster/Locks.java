package io.vaultfs.cluster;

import io.vaultfs.fs.RangeLock;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.StoredRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Locks on ranges of named things, which hold across hosts. Nothing here waits for one. */
final class Locks {
  private final SharedBackend backend;
  private final Rows rows;
  private final Leases leases;
  private final Cluster cluster;

  Locks(SharedBackend backend, Leases leases, Cluster cluster) {
    this.backend = backend;
    this.rows = new StoredRows(backend);
    this.leases = leases;
    this.cluster = cluster;
  }

  /** A lock that stands in the way of this one. */
  public Optional<HeldLock> obstacle(Key name, RangeLock lock) {
    return obstacle(name, lock, false);
  }

  /** With {@code oneHost}, another host's shared lock stands in the way of a shared one too. */
  public Optional<HeldLock> obstacle(Key name, RangeLock lock, boolean oneHost) {
    return obstacle(heldLocks(name), new HeldLock(cluster.lease(), lock), oneHost);
  }

  private Optional<HeldLock> obstacle(List<HeldLock> heldLocks, HeldLock wanted, boolean oneHost) {
    return heldLocks.stream()
        .filter(held -> excludes(held, wanted, oneHost) && leases.isHeld(held.lease()))
        .findFirst();
  }

  private static boolean excludes(HeldLock held, HeldLock wanted, boolean oneHost) {
    return held.excludes(wanted)
        || (oneHost
            && held.lease() != wanted.lease()
            && held.lock().exclusive().excludes(wanted.lock()));
  }

  /**
   * Puts the lock in the place of what its owner has in its range. Returns false if it cannot be
   * had.
   */
  public boolean set(Key name, RangeLock lock) {
    return set(name, lock, false);
  }

  /** See {@link #obstacle(Key, RangeLock, boolean)}. */
  public boolean set(Key name, RangeLock lock, boolean oneHost) {
    while (true) {
      Host self = cluster.self();
      HeldLock wanted = new HeldLock(self.lease(), lock);
      List<HeldLock> before = heldLocks(name);
      if (obstacle(before, wanted, oneHost).isPresent()) {
        return false;
      }
      List<HeldLock> after = new ArrayList<>(before);
      after.removeIf(held -> excludes(held, wanted, oneHost) || held.hasOwnerOf(wanted));
      lock.laidOver(before.stream().filter(wanted::hasOwnerOf).map(HeldLock::lock).toList())
          .forEach(part -> after.add(new HeldLock(self.lease(), part)));
      if ((lock.mode() == RangeLock.Mode.NONE && after.equals(before))
          || backend.commit(
              new StorageCommand(
                  List.of(cell(name, before), self.cell()), List.of(cell(name, after))))) {
        return true;
      }
      cluster.replaceLeaseIfOver();
    }
  }

  /** Clears away what leases that are over have left. */
  void tidy() {
    for (Row<List<HeldLock>> row : rows.all(HeldLock.TABLE, Key.EMPTY)) {
      List<HeldLock> held =
          row.value().stream().filter(each -> leases.isHeld(each.lease())).toList();
      if (held.size() < row.value().size()) {
        backend.commit(
            new StorageCommand(
                List.of(cell(row.key(), row.value())), List.of(cell(row.key(), held))));
      }
    }
  }

  private List<HeldLock> heldLocks(Key name) {
    return Objects.requireNonNullElse(rows.get(HeldLock.TABLE, name), List.of());
  }

  private static StorageCommand.Cell cell(Key name, List<HeldLock> heldLocks) {
    return HeldLock.TABLE.cell(name, heldLocks.isEmpty() ? null : heldLocks);
  }
}
