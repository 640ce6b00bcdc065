package io.vaultfs.storage.postgres;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An open transaction that holds a key's lock. The server ends it once it has been silent for a few
 * seconds, so a host that hangs cannot hold up the others.
 */
final class PostgresTurn implements SharedBackend.Turn {
  private static final String BEGIN =
      """
      BEGIN;
      SET LOCAL idle_in_transaction_session_timeout = '5s';
      SELECT vaultfs_lock(?, ?);
      SELECT value FROM vaultfs_records WHERE collection = ? AND key = ?""";

  private final PostgresBackend backend;
  private final Connections connections;
  private final byte @Nullable [] value;

  /** Null once the turn is over. Guarded by this. */
  private @Nullable Connection connection;

  PostgresTurn(
      PostgresBackend backend,
      Connections connections,
      Connection connection,
      String collection,
      byte[] key)
      throws SQLException {
    this.backend = backend;
    this.connections = connections;
    this.connection = connection;
    this.value =
        Queries.select(
                connection,
                BEGIN,
                List.of(collection, key, collection, key),
                row -> row.getBytes(1))
            .stream()
            .findFirst()
            .orElse(null);
  }

  @Override
  public byte @Nullable [] value() {
    return value;
  }

  @Override
  public boolean commit(StorageCommand command) {
    return backend.commit(
        command,
        request ->
            lastUse(
                held -> {
                  boolean applied = request.send(held, true);
                  held.close();
                  return applied;
                }));
  }

  /** Empty if the connection has broken. */
  private synchronized Optional<Boolean> lastUse(Connections.Work<Boolean> work) {
    Optional<Boolean> result = use(work);
    connection = null;
    return result;
  }

  private synchronized Optional<Boolean> use(Connections.Work<Boolean> work) {
    try {
      return Optional.ofNullable(connection).map(held -> connections.on(held, work));
    } catch (VfsException e) {
      connection = null;
      if (e.reason() != Reason.UNAVAILABLE) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Shows the server that this host is still at work. */
  void keepAlive() {
    use(held -> Queries.select(held, "SELECT true", List.of(), row -> true).get(0));
  }

  @Override
  public void close() {
    backend.ended(this);
    lastUse(Queries::finish);
  }
}
