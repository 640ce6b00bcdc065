package io.vaultfs.storage.postgres;

import io.vaultfs.spi.StorageCommand;
import java.sql.Array;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;

/** A command with an id, by which the database knows it if it is sent again. */
final class Request {
  private static final String APPLY = "SELECT vaultfs_apply(?, ?, ?, ?, ?, ?, ?, ?)";
  private static final int QUICK_CELLS = 2000;

  private final UUID id = UUID.randomUUID();
  private final Connections connections;
  private final List<StorageCommand.Cell> predicates;
  private final List<StorageCommand.Cell> mutations;
  private final List<UUID> settled;

  /** {@code settled} are earlier requests, whose answers have arrived. */
  Request(Connections connections, StorageCommand command, List<UUID> settled) {
    this.connections = connections;
    this.predicates = command.predicates();
    this.settled = settled;
    // The last change of a key counts. In order, so that two commands cannot deadlock on rows.
    Set<StorageCommand.Cell> last =
        new TreeSet<>(
            Comparator.comparing(StorageCommand.Cell::collection)
                .thenComparing(StorageCommand.Cell::key, Arrays::compareUnsigned));
    for (int i = command.mutations().size() - 1; i >= 0; i--) {
      last.add(command.mutations().get(i));
    }
    this.mutations = List.copyOf(last);
  }

  UUID id() {
    return id;
  }

  List<UUID> settled() {
    return settled;
  }

  /** Returns whether it has been applied, now or before. */
  boolean send(Connection connection, boolean endsTransaction) throws SQLException {
    if (mutations.size() > QUICK_CELLS) {
      connections.allow(connection, Duration.ofMillis(mutations.size()));
    }
    List<Object> arguments =
        new ArrayList<>(List.of(id, connection.createArrayOf("uuid", settled.toArray())));
    arguments.addAll(columns(connection, predicates));
    arguments.addAll(columns(connection, mutations));
    return Queries.select(
            connection,
            endsTransaction ? APPLY + "; COMMIT" : APPLY,
            arguments,
            row -> row.getBoolean(1))
        .get(0);
  }

  private static List<Array> columns(Connection connection, List<StorageCommand.Cell> cells)
      throws SQLException {
    return List.of(
        connection.createArrayOf(
            "text", cells.stream().map(StorageCommand.Cell::collection).toArray(String[]::new)),
        connection.createArrayOf(
            "bytea", cells.stream().map(StorageCommand.Cell::key).toArray(byte[][]::new)),
        connection.createArrayOf(
            "bytea", cells.stream().map(StorageCommand.Cell::value).toArray(byte[][]::new)));
  }
}
