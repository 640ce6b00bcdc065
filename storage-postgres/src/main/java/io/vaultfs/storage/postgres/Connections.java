package io.vaultfs.storage.postgres;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Retrier;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** A pool of connections, and what to do when one fails. */
final class Connections implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 12;

  /** How long the server lets a statement wait for a lock. It then counts as a failed attempt. */
  private static final int LOCK_SECONDS = 8;

  /**
   * The classes of SQLSTATE that pass: a broken connection, a deadlock, too many connections, a
   * lock that was not had, a server that is stopping or starting, and a commit lock that was held
   * idle too long.
   */
  private static final Pattern PASSING =
      Pattern.compile("08...|40...|53300|55P03|57P0.|25P03|25006");

  /**
   * Whatever the server's defaults are. Without the last two, a plan made for a small table would
   * stay.
   */
  private static final String SESSION =
      """
      SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
      SET default_transaction_isolation = 'read committed';
      SET lock_timeout = '%ds';
      SET statement_timeout = 0;
      SET idle_in_transaction_session_timeout = 0;
      SET jit = off;
      SET plan_cache_mode = force_generic_plan;
      SET enable_seqscan = off;
      SET enable_bitmapscan = off
      """
          .formatted(LOCK_SECONDS);

  private final Address address;
  private final Retrier patience;
  private final HikariDataSource pool;

  Connections(Address address, Supplier<Duration> limit) {
    this.address = address;
    this.patience = new Retrier(address.toString(), limit);
    HikariConfig config = new HikariConfig();
    try {
      config.setDataSource(address.dataSource());
    } catch (SQLException e) {
      throw failure(address, e);
    }
    config.setPoolName("postgres");
    config.setMaximumPoolSize(MAX_CONNECTIONS);
    config.setMinimumIdle(1);
    config.setIdleTimeout(Duration.ofMinutes(1).toMillis());
    config.setConnectionTimeout(1000);
    config.setValidationTimeout(1000);
    config.setInitializationFailTimeout(-1);
    config.setConnectionInitSql(SESSION);
    this.pool = new HikariDataSource(config);
  }

  /** What is done with a connection. */
  @FunctionalInterface
  interface Work<T> {
    T run(Connection connection) throws SQLException;
  }

  /** Runs work that is safe to repeat, again while the server is away. */
  <T> T call(Work<T> work) {
    return keep(
        connection -> {
          T result = work.run(connection);
          connection.close();
          return result;
        });
  }

  /** The same for work that takes the connection over if it returns. */
  <T> T keep(Work<T> work) {
    return patience.run(
        () -> {
          Connection connection = borrow();
          return on(connection, work);
        });
  }

  private Connection borrow() {
    if (pool.isClosed()) {
      throw new VfsException(Reason.IO_ERROR, "the store is closed");
    }
    try {
      return pool.getConnection();
    } catch (SQLException e) {
      throw new VfsException(
          Reason.UNAVAILABLE, firstLine(Objects.requireNonNullElse(e.getCause(), e)), e);
    }
  }

  /** One attempt. A connection that fails leaves the pool, and so its transaction ends. */
  <T> T on(Connection connection, Work<T> work) {
    try {
      return work.run(connection);
    } catch (SQLException e) {
      boolean passing = e.getSQLState() == null || PASSING.matcher(e.getSQLState()).matches();
      discard(connection);
      throw passing ? new VfsException(Reason.UNAVAILABLE, firstLine(e), e) : failure(address, e);
    }
  }

  private void discard(Connection connection) {
    pool.evictConnection(connection);
  }

  /** Lets a statement that has much to do take its time. The pool undoes it. */
  void allow(Connection connection, Duration more) throws SQLException {
    connection.setNetworkTimeout(
        Runnable::run,
        (int)
            Math.min(
                Integer.MAX_VALUE,
                patience.limit().plus(more).plusSeconds(LOCK_SECONDS).toMillis()));
  }

  static VfsException failure(Address address, SQLException cause) {
    String state = Objects.requireNonNullElse(cause.getSQLState(), "");
    String hint =
        state.startsWith("28") || state.equals("08004")
            ? "; the password goes in PGPASSWORD or ~/.pgpass"
            : "";
    return new VfsException(
        state.equals("53100") ? Reason.NO_SPACE : Reason.IO_ERROR,
        "cannot use " + address + ": " + firstLine(cause) + hint,
        cause);
  }

  private static String firstLine(Throwable cause) {
    return String.valueOf(cause.getMessage())
        .lines()
        .findFirst()
        .orElse("")
        .replaceFirst("\\.$", "");
  }

  @Override
  public void close() {
    pool.close();
  }
}
