package io.vaultfs.vault;

import static java.util.Objects.requireNonNull;

import io.vaultfs.cluster.Cluster;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.migration.Format;
import io.vaultfs.settings.Settings;
import io.vaultfs.settings.SharedValues;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Fields;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Store;
import io.vaultfs.store.StoredRows;
import io.vaultfs.store.Table;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * What a shared vault says of itself in its database: its format, its store, and the settings that
 * all hosts must agree on. The format is written last, and only with it is the database a vault.
 */
record Charter(Store store) implements SharedValues {
  /** Keyed by name. */
  static final Table<String> TABLE =
      Table.plain("charter", Serializer.of(11, Fields::writeText, Fields::readText));

  private static final String FORMAT = "format";
  private static final String STORE = "store";

  private static Key key(String name) {
    return Key.EMPTY.text(ByteText.encode(name));
  }

  static boolean isIn(StorageReader backend) {
    return new StoredRows(backend).get(TABLE, key(FORMAT)) != null;
  }

  static void grant(StorageBackend backend, Layout layout, Map<String, String> settings) {
    Map<String, String> entries = new HashMap<>(settings);
    entries.put(FORMAT, ByteText.decode(Format.newest(layout.backend())));
    entries.put(STORE, layout.store());
    backend.commit(
        new StorageCommand(
            List.of(),
            entries.entrySet().stream()
                .map(each -> TABLE.cell(key(each.getKey()), each.getValue()))
                .toList()));
  }

  /** Fails unless the database has a whole vault that this program can use. Returns its store. */
  static String check(StorageReader backend) {
    Rows rows = new StoredRows(backend);
    String format = rows.get(TABLE, key(FORMAT));
    if (format == null) {
      throw new VfsException(
          Reason.NOT_FOUND,
          "the vault in the database was never finished; run init or migrate again");
    }
    Format.checkShared(format);
    return requireNonNull(rows.get(TABLE, key(STORE)));
  }

  @Override
  public Map<String, String> load() {
    Map<String, String> values = new HashMap<>();
    store
        .committed()
        .all(TABLE, Key.EMPTY)
        .forEach(row -> values.put(ByteText.decode(row.key().parse().text()), row.value()));
    return values;
  }

  @Override
  public void save(String name, String text) {
    store.update(transaction -> transaction.put(TABLE, key(name), text));
  }

  /** Has the settings follow what other hosts set. */
  static void follow(Settings settings, Cluster cluster) {
    AtomicBoolean changed = new AtomicBoolean();
    cluster.store().onForeignChange(change -> changed.compareAndSet(false, change.mayTouch(TABLE)));
    cluster
        .routines()
        .every(
            "settings",
            () -> Duration.ofMillis(200),
            () -> {
              if (changed.getAndSet(false)) {
                try {
                  settings.reload();
                } catch (VfsException e) {
                  changed.set(true);
                  throw e;
                }
              }
            });
  }
}
