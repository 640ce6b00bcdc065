package io.vaultfs.cluster;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.store.Key;
import io.vaultfs.tree.LiveTree;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The locks on the files of one branch of a shared vault.
 *
 * <p>SQLite in WAL mode keeps an index in shared memory, which hosts do not share. Each connection
 * holds a shared lock on one byte of that file, {@code NAME-shm}. That lock is given to one host at
 * a time, and brings the database and its log along.
 */
final class SharedLocks implements FileLocks {
  private static final long WAL_BYTE = 128;
  private static final String WAL_INDEX = "-shm";

  private final LiveTree live;
  private final Cluster cluster;

  /** For each owner of such a lock, the database and its log. */
  private final Map<Connection, List<Ino>> connections = new ConcurrentHashMap<>();

  private record Connection(Ino index, long owner) {}

  SharedLocks(LiveTree live, Cluster cluster) {
    this.live = live;
    this.cluster = cluster;
  }

  /**
   * Inodes that are not in the tree, such as those of views, are numbered by each host for itself.
   */
  private Key name(Ino ino, Kind kind) {
    boolean stored = live.present().find(ino) != null;
    return Key.EMPTY
        .text(ByteText.encode(kind == Kind.POSIX ? "fcntl" : "flock"))
        .append(live.branch().keyOf(ino))
        .number(stored ? 0 : cluster.lease());
  }

  /** The name of a WAL index, if this is the lock that a connection holds on it. */
  private Optional<Link> walIndex(Ino ino, Kind kind, RangeLock lock) {
    return kind == Kind.POSIX && lock.first() == WAL_BYTE && lock.last() == WAL_BYTE
        ? live.present().links(ino).stream()
            .filter(link -> link.name().toString().matches("(?s).*[^.].*" + WAL_INDEX))
            .findFirst()
        : Optional.empty();
  }

  private List<Ino> databaseFiles(Link index) {
    String name = index.name().toString();
    String database = name.substring(0, name.length() - WAL_INDEX.length());
    return Stream.of(database, database + "-wal")
        .map(each -> new Link(index.directory(), Name.of(each)))
        .flatMap(link -> Stream.ofNullable(live.present().lookup(link)))
        .toList();
  }

  @Override
  public Optional<RangeLock> obstacle(Ino ino, Kind kind, RangeLock lock) {
    boolean oneHost = walIndex(ino, kind, lock).isPresent();
    return cluster
        .locks()
        .obstacle(name(ino, kind), lock, oneHost)
        .map(
            found -> {
              RangeLock held = found.lock();
              return found.lease() == cluster.lease()
                  ? held
                  : new RangeLock(
                      0,
                      held.first(),
                      held.last(),
                      0,
                      oneHost ? RangeLock.Mode.EXCLUSIVE : held.mode());
            });
  }

  @Override
  public boolean set(Ino ino, Kind kind, RangeLock lock) {
    cluster.runDeferred();
    flush(ino, kind, lock);
    Optional<Link> index = walIndex(ino, kind, lock);
    if (!cluster.locks().set(name(ino, kind), lock, index.isPresent())) {
      return false;
    }
    if (lock.mode() != RangeLock.Mode.NONE) {
      cluster.store().catchUp();
      index.ifPresent(
          link -> connections.put(new Connection(ino, lock.owner()), databaseFiles(link)));
    }
    return true;
  }

  @Override
  public List<Ino> alsoGuarded(Ino ino, Kind kind, RangeLock lock) {
    return kind == Kind.POSIX && lock.first() <= WAL_BYTE && WAL_BYTE <= lock.last()
        ? connections.getOrDefault(new Connection(ino, lock.owner()), List.of())
        : List.of();
  }

  private void flush(Ino ino, Kind kind, RangeLock lock) {
    alsoGuarded(ino, kind, lock).forEach(live.writer()::flush);
    live.writer().flush(ino);
  }

  @Override
  public void release(Ino ino, Kind kind, long owner) {
    RangeLock none = RangeLock.whole(owner, RangeLock.Mode.NONE);
    cluster.runOrDefer(
        () -> {
          flush(ino, kind, none);
          cluster.locks().set(name(ino, kind), none);
          if (kind == Kind.POSIX) {
            connections.remove(new Connection(ino, owner));
          }
        });
  }
}
