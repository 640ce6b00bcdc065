package io.vaultfs.testing;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageCommand;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The server behind a {@link MemorySharedBackend}: the records, and who has the turn on a key. */
final class MemoryDatabase {
  private static final Map<String, Route> ROUTES = new ConcurrentHashMap<>();

  /** By collection and key. Guarded by this, as are the routes' states. */
  private final Map<String, Hold> holds = new HashMap<>();

  /** Those who wait for a turn or to commit, first come first. Guarded by this. */
  private final List<Hold> line = new ArrayList<>();

  private volatile MemoryTables tables = MemoryTables.EMPTY;

  private MemoryDatabase() {}

  static void create(String address) {
    ROUTES.put(address, new MemoryDatabase().new Route(address));
  }

  static boolean exists(String address) {
    return ROUTES.containsKey(address);
  }

  static Route at(String address) {
    Route route = ROUTES.get(address);
    if (route == null) {
      throw new VfsException(Reason.NOT_FOUND, "the vault is missing from " + address);
    }
    return route;
  }

  static String lockName(String collection, byte[] key) {
    return collection + "/" + HexFormat.of().formatHex(key);
  }

  /** The locks on some keys, which one caller has or waits for. */
  static final class Hold {
    private final Route route;
    private final Set<String> locks;

    private Hold(Route route, Set<String> locks) {
      this.route = route;
      this.locks = locks;
    }
  }

  /** Each call is one attempt, and fails with {@link Reason#UNAVAILABLE} while it is down. */
  final class Route implements TestStores.Route {
    private final String address;
    private volatile boolean down;

    private Route(String address) {
      this.address = address;
    }

    /** Another way to the same database. */
    Route newRoute() {
      Route route = new Route(MemoryStores.newAddress());
      ROUTES.put(route.address, route);
      return route;
    }

    @Override
    public String address() {
      return address;
    }

    MemoryTables tables() {
      if (down) {
        throw new VfsException(Reason.UNAVAILABLE, "the route is down");
      }
      return tables;
    }

    /** Waits until these locks are free, and nobody who came earlier waits for one of them. */
    Hold acquire(Set<String> locks) {
      Hold hold = new Hold(this, locks);
      synchronized (MemoryDatabase.this) {
        line.add(hold);
        try {
          for (tables(); !isNext(hold); tables()) {
            MemoryDatabase.this.wait();
          }
          locks.forEach(lock -> holds.put(lock, hold));
          return hold;
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new VfsException(Reason.IO_ERROR, "the wait for a turn was interrupted", e);
        } finally {
          line.remove(hold);
          MemoryDatabase.this.notifyAll();
        }
      }
    }

    private boolean isNext(Hold hold) {
      return Collections.disjoint(hold.locks, holds.keySet())
          && line.subList(0, line.indexOf(hold)).stream()
              .allMatch(earlier -> Collections.disjoint(hold.locks, earlier.locks));
    }

    void release(Hold hold) {
      synchronized (MemoryDatabase.this) {
        holds.values().removeIf(hold::equals);
        MemoryDatabase.this.notifyAll();
      }
    }

    /** Waits for the turns of others on the keys of the predicates. It ends the caller's own. */
    boolean commit(StorageCommand command, @Nullable Hold turn) {
      Set<String> locks = new HashSet<>();
      command.predicates().forEach(cell -> locks.add(lockName(cell.collection(), cell.key())));
      synchronized (MemoryDatabase.this) {
        locks.removeIf(lock -> turn != null && turn.equals(holds.get(lock)));
        Hold hold = acquire(locks);
        try {
          boolean applies = command.holdsIn(tables);
          if (applies) {
            tables = tables.with(command.mutations());
          }
          return applies;
        } finally {
          holds.values().removeIf(held -> held.equals(turn));
          release(hold);
        }
      }
    }

    @Override
    public void setDown(boolean value) {
      synchronized (MemoryDatabase.this) {
        down = value;
        holds.values().removeIf(hold -> down && hold.route.equals(this));
        MemoryDatabase.this.notifyAll();
      }
    }

    @Override
    public void close() {
      ROUTES.remove(address);
    }
  }
}
