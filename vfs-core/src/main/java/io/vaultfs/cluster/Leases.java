package io.vaultfs.cluster;

import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.StoredRows;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes, renews and ends leases. Their times are the backend's, so no host's clock matters. */
final class Leases {
  /** Keyed by lease: when it may be ended. */
  static final Table<Instant> DEADLINES =
      Table.plain("deadlines", Serializer.of(8, Fields::writeTime, Fields::readTime));

  private static final Logger LOG = LoggerFactory.getLogger(Leases.class);
  private static final Counter LAST_LEASE = new Counter("lease");

  private final SharedBackend backend;
  private final Rows rows;
  private final Supplier<Duration> term;

  Leases(SharedBackend backend, Supplier<Duration> term) {
    this.backend = backend;
    this.rows = new StoredRows(backend);
    this.term = term;
  }

  /** Any lease that this identity still has belongs to a process that has died. */
  Host take(String name, boolean writes, String identity, long above) {
    list().stream()
        .filter(host -> host.identity().equals(identity))
        .forEach(host -> end(host, List.of()));
    while (true) {
      long last = LAST_LEASE.get(rows);
      Instant now = backend.now();
      Host host =
          new Host(
              Math.max(last, above) + 1,
              name,
              ProcessHandle.current().pid(),
              now,
              writes,
              identity);
      if (backend.commit(
          new StorageCommand(
              List.of(LAST_LEASE.is(last)),
              List.of(
                  LAST_LEASE.cell(host.lease()),
                  host.cell(),
                  deadline(host, now.plus(term.get())))))) {
        return host;
      }
    }
  }

  private static StorageCommand.Cell deadline(Host host, @Nullable Instant time) {
    return DEADLINES.cell(Host.key(host.lease()), time);
  }

  /** Returns false if the lease is over. */
  boolean renew(Host host) {
    return backend.commit(
        new StorageCommand(
            List.of(host.cell()), List.of(deadline(host, backend.now().plus(term.get())))));
  }

  /** Oldest first. */
  List<Host> list() {
    return rows.values(Host.TABLE);
  }

  boolean isHeld(long lease) {
    return rows.get(Host.TABLE, Host.key(lease)) != null;
  }

  /** Returns whether there were any. */
  boolean endExpired() {
    Instant now = backend.now();
    boolean any = false;
    for (Row<Instant> row : rows.all(DEADLINES, Key.EMPTY)) {
      Host host = row.value().isBefore(now) ? rows.get(Host.TABLE, row.key()) : null;
      if (host != null && end(host, List.of(deadline(host, row.value())))) {
        LOG.warn("The lease of {} (process {}) has run out", host.name(), host.pid());
        any = true;
      }
    }
    return any;
  }

  boolean end(Host host, List<StorageCommand.Cell> conditions) {
    Key key = Host.key(host.lease());
    List<StorageCommand.Cell> gone =
        new ArrayList<>(
            List.of(
                Host.TABLE.cell(key, null),
                deadline(host, null),
                OpenFilesReport.TABLE.cell(key, null)));
    rows.all(Host.SENT, key).forEach(row -> gone.add(Host.SENT.cell(row.key(), null)));
    return backend.commit(
        new StorageCommand(
            Stream.concat(Stream.of(host.cell()), conditions.stream()).toList(), gone));
  }
}
