package io.vaultfs.store;

import io.vaultfs.spi.StorageReader;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Rows for {@code fsck}. Like {@link Rows#salvaging}, but a record also counts as damaged if its
 * key is, or the value within a past record.
 *
 * @param withHistory all tables that have past records
 */
public record CheckedRows(
    StorageReader reader, List<Table<?>> withHistory, BiConsumer<Table<?>, Key> onDamage)
    implements Rows {
  @Override
  public <V> @Nullable V get(Table<V> table, Key key) {
    byte[] stored = reader.get(table.name(), key.bytes());
    return stored == null ? null : decode(table, key, stored);
  }

  @Override
  public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
    StoredRows stored = new StoredRows(reader);
    return StoredRows.scanSome(
        from,
        limit,
        (start, count) -> stored.scanRaw(table, start, to, count),
        (key, bytes) -> decode(table, key, bytes));
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> listener) {
    return new CheckedRows(reader, withHistory, onDamage.andThen(listener));
  }

  private <V> @Nullable V decode(Table<V> table, Key key, byte[] stored) {
    try {
      V value = table.decodeChecked(key, stored);
      if (value instanceof PastRecord past) {
        Table<?> own =
            withHistory.stream()
                .filter(each -> each.historyPrefix().parse().number() == key.parse().number())
                .findAny()
                .orElseThrow();
        own.decodeChecked(PastRecord.originalKey(own, key), past.stored());
      }
      return value;
    } catch (RuntimeException e) {
      onDamage.accept(table, key);
      return null;
    }
  }
}
