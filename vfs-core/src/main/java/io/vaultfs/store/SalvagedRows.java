package io.vaultfs.store;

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
    return StoredRows.scanSome(
        from,
        limit,
        (start, count) -> stored.scanRaw(table, start, to, count),
        (key, bytes) -> table.salvage(key, bytes, onDamage));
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
