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
public final class Locks {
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
  public Optional<Grant> obstacle(Key name, RangeLock lock) {
    return obstacle(name, lock, false);
  }

  /** With {@code oneHost}, another host's shared lock stands in the way of a shared one too. */
  public Optional<Grant> obstacle(Key name, RangeLock lock, boolean oneHost) {
    return obstacle(grants(name), new Grant(cluster.lease(), lock), oneHost);
  }

  private Optional<Grant> obstacle(List<Grant> grants, Grant wanted, boolean oneHost) {
    return grants.stream()
        .filter(grant -> excludes(grant, wanted, oneHost) && leases.isHeld(grant.lease()))
        .findFirst();
  }

  private static boolean excludes(Grant grant, Grant wanted, boolean oneHost) {
    return grant.excludes(wanted)
        || (oneHost
            && grant.lease() != wanted.lease()
            && grant.lock().exclusive().excludes(wanted.lock()));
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
      Grant wanted = new Grant(self.lease(), lock);
      List<Grant> before = grants(name);
      if (obstacle(before, wanted, oneHost).isPresent()) {
        return false;
      }
      List<Grant> after = new ArrayList<>(before);
      after.removeIf(grant -> excludes(grant, wanted, oneHost) || grant.hasOwnerOf(wanted));
      lock.laidOver(before.stream().filter(wanted::hasOwnerOf).map(Grant::lock).toList())
          .forEach(part -> after.add(new Grant(self.lease(), part)));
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
    for (Row<List<Grant>> row : rows.all(Grant.TABLE, Key.EMPTY)) {
      List<Grant> held =
          row.value().stream().filter(grant -> leases.isHeld(grant.lease())).toList();
      if (held.size() < row.value().size()) {
        backend.commit(
            new StorageCommand(
                List.of(cell(row.key(), row.value())), List.of(cell(row.key(), held))));
      }
    }
  }

  private List<Grant> grants(Key name) {
    return Objects.requireNonNullElse(rows.get(Grant.TABLE, name), List.of());
  }

  private static StorageCommand.Cell cell(Key name, List<Grant> grants) {
    return Grant.TABLE.cell(name, grants.isEmpty() ? null : grants);
  }
}
