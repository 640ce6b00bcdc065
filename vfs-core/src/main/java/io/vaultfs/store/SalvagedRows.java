package io.vaultfs.store;

import io.vaultfs.spi.KeyValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows that a backend holds, less those that cannot be decoded. */
record SalvagedRows(StoredRows stored, BiConsumer<Table<?>, Key> onDamage) implements Rows {
  @Override
  public <V> @Nullable V get(Table<V> table, Key key) {
    byte[] bytes = stored.reader().get(table.name(), key.bytes());
    return bytes == null ? null : table.salvage(key, bytes, onDamage);
  }

  @Override
  public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
    List<Row<V>> rows = new ArrayList<>();
    Key start = from;
    while (rows.size() < limit) {
      int wanted = limit - rows.size();
      List<KeyValue> page = stored.scanRaw(table, start, to, wanted);
      for (KeyValue record : page) {
        Key key = Key.wrap(record.key());
        V value = table.salvage(key, record.value(), onDamage);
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

  @Override
  public void expect(Table<?> table, Supplier<List<Key>> keys) {
    stored.expect(table, keys);
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> listener) {
    return stored.salvaging(listener);
  }
}
