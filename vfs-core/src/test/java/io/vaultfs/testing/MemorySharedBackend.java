package io.vaultfs.testing;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.SharedProvider;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.support.Retrier;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One host's connection to a database in this process's memory, at {@code memory://NAME}. As with
 * PostgreSQL, hosts take turns in the order of their asking, the clock is the real one whatever the
 * vault's says, and a call waits for a database that is away.
 */
public final class MemorySharedBackend implements SharedBackend {
  public static final String NAME = "shared-memory";

  private final MemoryDatabase.Route route;
  private final boolean readOnly;
  private final Retrier patience;
  private volatile boolean closed;

  private MemorySharedBackend(String address, boolean readOnly, Supplier<Duration> limit) {
    this.route = MemoryDatabase.at(address);
    this.readOnly = readOnly;
    this.patience = new Retrier(address, limit);
  }

  private <T> T call(Supplier<T> attempt) {
    return patience.run(
        () -> {
          if (closed) {
            throw new VfsException(Reason.IO_ERROR, "the store is closed");
          }
          return attempt.get();
        });
  }

  private MemoryTables tables() {
    return call(route::tables);
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    return tables().get(collection, key);
  }

  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    return tables().scan(collection, from, to, limit);
  }

  @Override
  public StorageSnapshot snapshot() {
    return tables();
  }

  @Override
  public boolean commit(StorageCommand command) {
    return commit(command, null);
  }

  private boolean commit(StorageCommand command, MemoryDatabase.@Nullable Hold turn) {
    if (readOnly) {
      throw new VfsException(Reason.READ_ONLY, "the store is open read-only");
    }
    return call(() -> route.commit(command, turn));
  }

  @Override
  public Turn turn(String collection, byte[] key) {
    return call(
        () -> {
          MemoryDatabase.Hold hold =
              route.acquire(Set.of(MemoryDatabase.lockName(collection, key)));
          return new HeldTurn(hold, route.tables().get(collection, key));
        });
  }

  @Override
  public Instant now() {
    tables();
    return Instant.now().truncatedTo(ChronoUnit.MICROS);
  }

  @Override
  public Set<String> collections() {
    return tables().byName().keySet();
  }

  @Override
  public void compact() {
    tables();
  }

  @Override
  public long bytesOnDisk() {
    return tables().bytes();
  }

  @Override
  public void close() {
    closed = true;
  }

  private final class HeldTurn implements Turn {
    private final MemoryDatabase.Hold hold;
    private final byte @Nullable [] value;

    HeldTurn(MemoryDatabase.Hold hold, byte @Nullable [] value) {
      this.hold = hold;
      this.value = value;
    }

    @Override
    public byte @Nullable [] value() {
      return value;
    }

    @Override
    public boolean commit(StorageCommand command) {
      return MemorySharedBackend.this.commit(command, hold);
    }

    @Override
    public void close() {
      route.release(hold);
    }
  }

  /** For {@link java.util.ServiceLoader}. */
  public static final class Provider implements SharedProvider {
    @Override
    public String name() {
      return NAME;
    }

    @Override
    public void check(String address) {
      if (!address.startsWith("memory://")) {
        throw new VfsException(Reason.INVALID, "write the database as memory://NAME");
      }
    }

    @Override
    public boolean exists(String address) {
      return MemoryDatabase.exists(address);
    }

    @Override
    public void create(String address) {
      MemoryDatabase.create(address);
    }

    @Override
    public SharedBackend open(String address, boolean readOnly, Supplier<Duration> patience) {
      return new MemorySharedBackend(address, readOnly, patience);
    }
  }
}
