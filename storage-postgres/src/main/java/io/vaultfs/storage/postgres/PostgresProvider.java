package io.vaultfs.storage.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.SharedProvider;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.function.Supplier;

/** The backend {@code postgres}. */
public final class PostgresProvider implements SharedProvider {
  /** For {@link java.util.ServiceLoader}. */
  public PostgresProvider() {}

  @Override
  public String name() {
    return "postgres";
  }

  @Override
  public void check(String address) {
    Address.parse(address);
  }

  @Override
  public boolean exists(String address) {
    return connected(
        Address.parse(address),
        connection -> {
          try (Statement statement = connection.createStatement();
              ResultSet found =
                  statement.executeQuery("SELECT to_regclass('vaultfs_records') IS NOT NULL")) {
            return found.next() && found.getBoolean(1);
          }
        });
  }

  @Override
  public void create(String address) {
    Address parsed = Address.parse(address);
    connected(
        parsed,
        connection -> {
          connection.setAutoCommit(false);
          try (Statement statement = connection.createStatement()) {
            // One that is there needs no right to make schemas.
            try (ResultSet schema = statement.executeQuery("SELECT current_schema()")) {
              if (schema.next() && schema.getString(1) == null) {
                statement.execute("CREATE SCHEMA " + parsed.quotedSchema());
              }
            }
            statement.execute(
                "DROP TABLE IF EXISTS vaultfs_records, vaultfs_requests; DROP FUNCTION IF EXISTS vaultfs_apply, vaultfs_lock");
            statement.execute(schemaScript());
          }
          connection.commit();
          return true;
        });
  }

  private static String schemaScript() {
    try (InputStream in =
        requireNonNull(PostgresProvider.class.getResourceAsStream("schema.sql"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw VfsException.io("cannot read schema.sql", e);
    }
  }

  @Override
  public SharedBackend open(String address, boolean readOnly, Supplier<Duration> patience) {
    Address parsed = Address.parse(address);
    if (!exists(address)) {
      throw new VfsException(
          Reason.NOT_FOUND,
          "the vault is missing from the schema " + parsed.schema() + " of " + parsed);
    }
    return new PostgresBackend(new Connections(parsed, patience), readOnly);
  }

  private static <T> T connected(Address address, Connections.Work<T> work) {
    try (Connection connection = address.dataSource().getConnection()) {
      return work.run(connection);
    } catch (SQLException e) {
      throw Connections.failure(address, e);
    }
  }
}
