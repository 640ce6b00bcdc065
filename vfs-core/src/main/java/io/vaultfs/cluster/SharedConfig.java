package io.vaultfs.cluster;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Settings;
import io.vaultfs.settings.SharedValues;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Store;
import io.vaultfs.store.StoredRows;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import io.vaultfs.upgrade.Format;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * What a shared vault says of itself in its database: its format, its store, and the settings that
 * all hosts must agree on. The format is written last, and only with it is the database a vault.
 */
public final class SharedConfig implements SharedValues, Participant {
  /** Keyed by name. */
  static final Table<String> TABLE =
      Table.plain("charter", Serializer.of(11, Fields::writeText, Fields::readText));

  private static final String FORMAT = "format";
  private static final String STORE = "store";

  private final Store store;
  private final Settings settings;
  private final AtomicBoolean changed = new AtomicBoolean();

  SharedConfig(Store store, Settings settings) {
    this.store = store;
    this.settings = settings;
  }

  private static Key key(String name) {
    return Key.EMPTY.text(ByteText.encode(name));
  }

  public static boolean isIn(StorageReader backend) {
    return new StoredRows(backend).get(TABLE, key(FORMAT)) != null;
  }

  /** Makes the database a vault. {@code kind} is the name of its backend. */
  public static void write(
      StorageBackend backend, String kind, String bucket, Map<String, String> settings) {
    Map<String, String> entries = new HashMap<>(settings);
    entries.put(FORMAT, ByteText.decode(Format.newest(kind)));
    entries.put(STORE, bucket);
    backend.commit(
        new StorageCommand(
            List.of(),
            entries.entrySet().stream()
                .map(each -> TABLE.cell(key(each.getKey()), each.getValue()))
                .toList()));
  }

  /** Fails unless the database has a whole vault that this program can use. Returns its store. */
  public static String check(StorageReader backend) {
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

  @Override
  public void changedElsewhere(RemoteChange change) {
    changed.compareAndSet(false, change.mayTouch(TABLE));
  }

  void reloadIfChanged() {
    if (changed.getAndSet(false)) {
      try {
        settings.reload();
      } catch (VfsException e) {
        changed.set(true);
        throw e;
      }
    }
  }
}
