package io.vaultfs.store;

import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The rows that a backend holds. */
public class StoredRows implements Rows {
  private final StorageReader reader;

  public StoredRows(StorageReader reader) {
    this.reader = reader;
  }

  final StorageReader reader() {
    return reader;
  }

  /** The tables with history as a commit left them. */
  public final Rows asOf(Commit commit) {
    return new PastRows(this, commit);
  }

  @Override
  public <V> @Nullable V get(Table<V> table, Key key) {
    byte[] stored = reader.get(table.name(), key.bytes());
    return stored == null ? null : table.decode(stored);
  }

  @Override
  public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
    List<KeyValue> stored = scanRaw(table, from, to, limit);
    List<Row<V>> rows = new ArrayList<>(stored.size());
    for (KeyValue record : stored) {
      rows.add(new Row<>(Key.wrap(record.key()), table.decode(record.value())));
    }
    return rows;
  }

  /** A scan that passes over the records for which {@code decoder} gives null. */
  static <V> List<Row<V>> scanSome(
      Key from,
      int limit,
      BiFunction<Key, Integer, List<KeyValue>> scanner,
      BiFunction<Key, byte[], @Nullable V> decoder) {
    List<Row<V>> rows = new ArrayList<>();
    Key start = from;
    while (rows.size() < limit) {
      int wanted = limit - rows.size();
      List<KeyValue> page = scanner.apply(start, wanted);
      for (KeyValue record : page) {
        Key key = Key.wrap(record.key());
        V value = decoder.apply(key, record.value());
        if (value != null) {
          rows.add(new Row<>(key, value));
        }
      }
      if (page.size() < wanted) {
        break;
      }
      start = Key.wrap(page.get(wanted - 1).key()).next();
    }
    return rows;
  }

  List<KeyValue> scanRaw(Table<?> table, Key from, @Nullable Key to, int limit) {
    return reader.scan(table.name(), from.bytes(), to == null ? null : to.bytes(), limit);
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> onDamage) {
    return new SalvagedRows(this, onDamage);
  }
}
