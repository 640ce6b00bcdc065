package io.vaultfs.storage.sqlite;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;

/** One connection with its prepared statements. For one thread at a time. */
final class SqliteConnection implements AutoCloseable {
  private static final Pattern COLLECTION = Pattern.compile("[a-z]+");
  private static final int BUSY_TIMEOUT_MILLIS = 60_000;

  private final Path file;
  private final Connection connection;
  private final Map<String, Statements> statements = new HashMap<>();

  SqliteConnection(Path file, boolean readOnly) {
    this.file = file;
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(readOnly);
    config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
    config.setGetGeneratedKeys(false);
    try {
      // As a URI, so that a '?' in the path is not taken for the start of options.
      connection = JDBC.createConnection("jdbc:sqlite:" + file.toUri(), config.toProperties());
    } catch (SQLException e) {
      throw VfsException.io("cannot open " + file, e);
    }
  }

  void execute(String... sql) {
    try (Statement statement = connection.createStatement()) {
      for (String each : sql) {
        statement.execute(each);
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  Set<String> tables() {
    Set<String> names = new HashSet<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery("SELECT name FROM sqlite_schema WHERE type = 'table'")) {
      while (rows.next()) {
        names.add(rows.getString(1));
      }
    } catch (SQLException e) {
      throw failure(e);
    }
    return names;
  }

  void createTable(String collection) {
    execute(
        "CREATE TABLE "
            + quoted(collection)
            + " (k BLOB PRIMARY KEY, v BLOB NOT NULL) WITHOUT ROWID");
  }

  byte @Nullable [] get(String collection, byte[] key) {
    try {
      PreparedStatement get = statements(collection).get;
      get.setBytes(1, key);
      try (ResultSet rows = get.executeQuery()) {
        return rows.next() ? rows.getBytes(1) : null;
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Rows are fetched one by one, so no LIMIT is needed; a bound one would be planned each time. */
  List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    List<KeyValue> found = new ArrayList<>();
    try {
      PreparedStatement scan = statements(collection).scan;
      scan.setBytes(1, from);
      try (ResultSet rows = scan.executeQuery()) {
        while (found.size() < limit && rows.next()) {
          byte[] key = rows.getBytes(1);
          if (to != null && Arrays.compareUnsigned(key, to) >= 0) {
            break;
          }
          found.add(new KeyValue(key, rows.getBytes(2)));
        }
      }
    } catch (SQLException e) {
      throw failure(e);
    }
    return found;
  }

  void write(StorageCommand.Cell cell) {
    if (cell.key().length == 0 || cell.key().length > StorageBackend.MAX_KEY_BYTES) {
      throw new VfsException(Reason.INVALID, "a key cannot have " + cell.key().length + " bytes");
    }
    try {
      Statements table = statements(cell.collection());
      PreparedStatement statement = cell.value() == null ? table.delete : table.put;
      statement.setBytes(1, cell.key());
      if (cell.value() != null) {
        statement.setBytes(2, cell.value());
      }
      statement.executeUpdate();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private Statements statements(String collection) throws SQLException {
    Statements prepared = statements.get(collection);
    if (prepared == null) {
      String table = quoted(collection);
      prepared =
          new Statements(
              connection.prepareStatement("SELECT v FROM " + table + " WHERE k = ?"),
              connection.prepareStatement("SELECT k, v FROM " + table + " WHERE k >= ? ORDER BY k"),
              connection.prepareStatement("INSERT OR REPLACE INTO " + table + " VALUES (?, ?)"),
              connection.prepareStatement("DELETE FROM " + table + " WHERE k = ?"));
      statements.put(collection, prepared);
    }
    return prepared;
  }

  private static String quoted(String collection) {
    if (!COLLECTION.matcher(collection).matches()) {
      throw new VfsException(Reason.INVALID, "'" + collection + "' cannot name a collection");
    }
    return '"' + collection + '"';
  }

  /** The driver closes a statement that has failed, so all are prepared anew. */
  private VfsException failure(SQLException cause) {
    statements.clear();
    return VfsException.io("cannot use " + file, cause);
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private record Statements(
      PreparedStatement get,
      PreparedStatement scan,
      PreparedStatement put,
      PreparedStatement delete) {}
}
