package io.vaultfs.storage.postgres;

import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageReader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads records, each call in one round trip. */
abstract class Queries implements StorageReader {
  private static final String SELECT =
      "SELECT key, value FROM vaultfs_records WHERE collection = ? AND ";

  /** With {@code key = ANY}, the server may choose to read the whole collection. */
  private static final String SELECT_EACH =
      "SELECT key, value FROM unnest(?) AS wanted, LATERAL ("
          + SELECT
          + "key = wanted LIMIT 1) AS found";

  abstract <T> T call(Connections.Work<T> work);

  @Override
  public final byte @Nullable [] get(String collection, byte[] key) {
    List<KeyValue> found =
        call(connection -> rows(connection, SELECT + "key = ?", collection, key));
    return found.isEmpty() ? null : found.get(0).value();
  }

  @Override
  public final List<KeyValue> getAll(String collection, List<byte[]> keys) {
    return call(
        connection ->
            rows(
                connection,
                SELECT_EACH,
                connection.createArrayOf("bytea", keys.toArray(byte[][]::new)),
                collection));
  }

  @Override
  public final List<KeyValue> scan(
      String collection, byte[] from, byte @Nullable [] to, int limit) {
    return call(
        connection ->
            to == null
                ? rows(
                    connection, SELECT + "key >= ? ORDER BY key LIMIT ?", collection, from, limit)
                : rows(
                    connection,
                    SELECT + "key >= ? AND key < ? ORDER BY key LIMIT ?",
                    collection,
                    from,
                    to,
                    limit));
  }

  private static List<KeyValue> rows(Connection connection, String sql, Object... arguments)
      throws SQLException {
    return select(
        connection, sql, List.of(arguments), row -> new KeyValue(row.getBytes(1), row.getBytes(2)));
  }

  /** Reads one row. */
  @FunctionalInterface
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Sends statements together, and returns the rows of the last one that has a result. */
  static <T> List<T> select(
      Connection connection, String sql, List<Object> arguments, RowReader<T> reader)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < arguments.size(); i++) {
        statement.setObject(i + 1, arguments.get(i));
      }
      List<T> rows = new ArrayList<>();
      for (boolean isRows = statement.execute();
          isRows || statement.getUpdateCount() >= 0;
          isRows = statement.getMoreResults()) {
        if (isRows) {
          rows.clear();
          try (ResultSet result = statement.getResultSet()) {
            while (result.next()) {
              rows.add(reader.read(result));
            }
          }
        }
      }
      return rows;
    }
  }

  /** Ends the connection's transaction, and gives it back. */
  static boolean finish(Connection connection) throws SQLException {
    select(connection, "ROLLBACK", List.of(), row -> true);
    connection.close();
    return true;
  }
}
