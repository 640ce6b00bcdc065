package io.vaultfs.tree;

import io.vaultfs.cluster.Cluster;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.store.Key;
import java.util.Optional;

/** The locks on the files of one branch of a shared vault. */
record SharedLocks(LiveTree live, Cluster cluster) implements FileLocks {
  /**
   * Inodes that are not in the tree, such as those of views, are numbered by each host for itself.
   */
  private Key name(Ino ino, Kind kind) {
    boolean stored = live.present().find(ino) != null;
    return Key.EMPTY
        .text(ByteText.encode(kind == Kind.POSIX ? "fcntl" : "flock"))
        .append(TreeTables.inodeKey(live.branch(), ino))
        .number(stored ? 0 : cluster.lease());
  }

  @Override
  public Optional<RangeLock> obstacle(Ino ino, Kind kind, RangeLock lock) {
    return cluster
        .locks()
        .obstacle(name(ino, kind), lock)
        .map(
            grant ->
                grant.lease() == cluster.lease()
                    ? grant.lock()
                    : new RangeLock(
                        0, grant.lock().first(), grant.lock().last(), 0, grant.lock().mode()));
  }

  @Override
  public boolean set(Ino ino, Kind kind, RangeLock lock) {
    cluster.payDebts();
    live.flush(ino);
    if (!cluster.locks().set(name(ino, kind), lock)) {
      return false;
    }
    if (lock.mode() != RangeLock.Mode.NONE) {
      live.store().catchUp();
    }
    return true;
  }

  @Override
  public void release(Ino ino, Kind kind, long owner) {
    cluster.insist(
        () -> {
          live.flush(ino);
          cluster.locks().set(name(ino, kind), RangeLock.whole(owner, RangeLock.Mode.NONE));
        });
  }
}
