package io.vaultfs.search.sql;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** One connection to a SQLite file. Threads take turns. Users' text goes in as arguments only. */
public final class Database implements AutoCloseable {
  private final Path file;
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private volatile boolean failed;

  private Database(Path file, String locking) {
    this.file = file;
    try {
      if (!Files.exists(file)) {
        HostFiles.createFile(file);
      }
      SQLiteConfig config = new SQLiteConfig();
      config.setGetGeneratedKeys(false);
      // As a URI, so that a '?' in the path is not taken for the start of options.
      this.connection = config.createConnection("jdbc:sqlite:" + file.toUri());
    } catch (SQLException | IOException e) {
      throw VfsException.io("cannot open " + file, e);
    }
    try (Statement statement = connection.createStatement()) {
      for (String pragma :
          List.of(
              "locking_mode = " + locking,
              "journal_mode = WAL",
              "synchronous = NORMAL",
              "cache_size = -16000",
              "temp_store = MEMORY",
              "journal_size_limit = 4194304")) {
        statement.execute("PRAGMA " + pragma);
      }
    } catch (SQLException e) {
      close();
      throw VfsException.io("cannot open " + file, e);
    }
  }

  /** For a file with several connections. */
  public static Database shared(Path file) {
    return new Database(file, "NORMAL");
  }

  /** For a file with one. Nothing is mapped into memory, so no damage to it can end the process. */
  public static Database exclusive(Path file) {
    return new Database(file, "EXCLUSIVE");
  }

  public Path file() {
    return file;
  }

  /** Whether a statement has failed for another reason than a full disk. */
  public boolean hasFailed() {
    return failed;
  }

  /** Returns how many rows it changed. */
  public synchronized int run(String sql, @Nullable Object... arguments) {
    try {
      PreparedStatement statement = prepared(sql, arguments);
      int count = statement.executeUpdate();
      statement.clearParameters();
      return count;
    } catch (SQLException e) {
      throw failure(sql, e);
    }
  }

  public synchronized <T> List<T> rows(
      String sql, RowReader<T> reader, @Nullable Object... arguments) {
    List<T> rows = new ArrayList<>();
    try (ResultSet result = prepared(sql, arguments).executeQuery()) {
      while (result.next()) {
        rows.add(reader.read(result));
      }
    } catch (SQLException e) {
      throw failure(sql, e);
    }
    return rows;
  }

  public List<Long> numbers(String sql, @Nullable Object... arguments) {
    return rows(sql, row -> row.getLong(1), arguments);
  }

  /** The result of a query that has exactly one. */
  public long number(String sql, @Nullable Object... arguments) {
    return numbers(sql, arguments).get(0);
  }

  /** Runs statements as one transaction. Other threads wait meanwhile. */
  public synchronized void atomically(Runnable work) {
    run("BEGIN");
    try {
      work.run();
      run("COMMIT");
    } catch (RuntimeException | Error e) {
      try (Statement statement = connection.createStatement()) {
        statement.execute("ROLLBACK");
      } catch (SQLException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
  }

  private PreparedStatement prepared(String sql, @Nullable Object[] arguments) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < arguments.length; i++) {
      statement.setObject(i + 1, arguments[i]);
    }
    return statement;
  }

  /** The driver finalizes a statement that has failed. */
  private VfsException failure(String sql, SQLException cause) {
    statements.remove(sql);
    VfsException failure = VfsException.io("cannot use " + file, cause);
    if (failure.reason() != Reason.NO_SPACE) {
      failed = true;
    }
    return failure;
  }

  @Override
  public synchronized void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      failed = true;
    }
  }

  /** Makes a value of the row that a result is on. */
  @FunctionalInterface
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }
}
