package io.vaultfs.store;

import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows that a backend holds. */
public record StoredRows(StorageReader reader) implements Rows {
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

  @Override
  public void expect(Table<?> table, Supplier<List<Key>> keys) {
    if (reader instanceof RecordCache cache) {
      cache.prefetch(table.name(), keys.get().stream().map(Key::bytes).toList());
    }
  }

  List<KeyValue> scanRaw(Table<?> table, Key from, @Nullable Key to, int limit) {
    return reader.scan(table.name(), from.bytes(), to == null ? null : to.bytes(), limit);
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> onDamage) {
    return new SalvagedRows(this, onDamage);
  }
}
