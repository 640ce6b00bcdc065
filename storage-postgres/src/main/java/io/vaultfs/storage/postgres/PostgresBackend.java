package io.vaultfs.storage.postgres;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.support.Threads;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All collections in one table of a schema. */
final class PostgresBackend extends Queries implements SharedBackend {
  /** Steps from one collection to the next in the index, and so reads no records. */
  private static final String COLLECTIONS =
      """
      WITH RECURSIVE names(name) AS (
        SELECT min(collection) FROM vaultfs_records
        UNION ALL
        SELECT (SELECT min(collection) FROM vaultfs_records WHERE collection > name) FROM names WHERE name IS NOT NULL)
      SELECT name FROM names WHERE name IS NOT NULL""";

  private final Connections connections;
  private final Queue<UUID> settled = new ConcurrentLinkedQueue<>();
  private final Set<PostgresTurn> turns = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Threads.named("turns"));
  private final Future<?> keepingAlive;
  private final boolean readOnly;

  PostgresBackend(Connections connections, boolean readOnly) {
    this.readOnly = readOnly;
    this.connections = connections;
    this.keepingAlive =
        timer.scheduleWithFixedDelay(
            () -> turns.forEach(PostgresTurn::keepAlive), 1, 1, TimeUnit.SECONDS);
  }

  @Override
  <T> T call(Connections.Work<T> work) {
    return connections.call(work);
  }

  private <T> List<T> ask(String sql, RowReader<T> reader) {
    return call(connection -> select(connection, sql, List.of(), reader));
  }

  @Override
  public Turn turn(String collection, byte[] key) {
    PostgresTurn turn =
        connections.keep(
            connection -> new PostgresTurn(this, connections, connection, collection, key));
    turns.add(turn);
    return turn;
  }

  void ended(PostgresTurn turn) {
    turns.remove(turn);
  }

  @Override
  public boolean commit(StorageCommand command) {
    return commit(command, request -> Optional.empty());
  }

  /** If the first attempt has no answer, the same request is sent until there is one. */
  boolean commit(StorageCommand command, Function<Request, Optional<Boolean>> firstAttempt) {
    if (readOnly) {
      throw new VfsException(Reason.READ_ONLY, "the store is open read-only");
    }
    Request request =
        new Request(
            connections,
            command,
            Stream.generate(settled::poll).takeWhile(Objects::nonNull).toList());
    boolean applied =
        firstAttempt
            .apply(request)
            .orElseGet(() -> call(connection -> request.send(connection, false)));
    settled.addAll(applied ? List.of(request.id()) : request.settled());
    return applied;
  }

  @Override
  public StorageSnapshot snapshot() {
    return connections.keep(
        connection -> {
          // The first query fixes what the transaction sees.
          select(
              connection,
              "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SELECT true",
              List.of(),
              row -> true);
          return new Snapshot(connection);
        });
  }

  @Override
  public Instant now() {
    return ask(
            "SELECT clock_timestamp()", row -> row.getObject(1, OffsetDateTime.class).toInstant())
        .get(0);
  }

  @Override
  public Set<String> collections() {
    return Set.copyOf(ask(COLLECTIONS, row -> row.getString(1)));
  }

  /** VACUUM FULL would stop every host for as long as it runs, so free pages stay in the table. */
  @Override
  public void compact() {
    ask("DELETE FROM vaultfs_requests WHERE time < now() - interval '2 days'", row -> true);
    call(
        connection -> {
          connections.allow(connection, Duration.ofDays(1));
          return select(
              connection, "VACUUM vaultfs_records, vaultfs_requests", List.of(), row -> true);
        });
  }

  @Override
  public long bytesOnDisk() {
    return ask("SELECT pg_total_relation_size('vaultfs_records')", row -> row.getLong(1)).get(0);
  }

  @Override
  public void close() {
    keepingAlive.cancel(false);
    Threads.drain(timer);
    connections.close();
  }

  /** It cannot outlive its connection, so it does not wait for a server that is away. */
  private final class Snapshot extends Queries implements StorageSnapshot {
    private @Nullable Connection connection;

    Snapshot(Connection connection) {
      this.connection = connection;
    }

    @Override
    <T> T call(Connections.Work<T> work) {
      Connection held = connection;
      if (held == null) {
        throw new VfsException(
            Reason.UNAVAILABLE, "the connection to the database broke; run the command again");
      }
      connection = null;
      T result = connections.on(held, work);
      connection = held;
      return result;
    }

    @Override
    public void close() {
      if (connection != null) {
        call(Queries::finish);
        connection = null;
      }
    }
  }
}
