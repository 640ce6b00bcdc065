package io.vaultfs.store;

import io.vaultfs.support.Cache;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the rows that have been read since the last commit. Requests come in bursts about the
 * same few records, such as a listing and then an open for each entry.
 *
 * <p>It lies below the batches, which hide every record that a running commit changes. The store
 * starts a new cache when that commit ends.
 */
final class CachedRows implements Rows {
  private static final int MAX_ROWS_PER_TABLE = 1024;
  private static final int BYTES_PER_ROW = 4096;

  private final Rows below;
  private final Map<Table<?>, Cache<Key, Object>> tables;

  CachedRows(Rows below) {
    this(below, new ConcurrentHashMap<>());
  }

  private CachedRows(Rows below, Map<Table<?>, Cache<Key, Object>> tables) {
    this.below = below;
    this.tables = tables;
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> onDamage) {
    return new CachedRows(below.salvaging(onDamage), tables);
  }

  /** A large row counts as several. */
  @SuppressWarnings("unchecked") // Each table's cache holds that table's values.
  private <V> Cache<Key, Object> cacheOf(Table<V> table) {
    return tables.computeIfAbsent(
        table,
        key ->
            Cache.weighing(
                MAX_ROWS_PER_TABLE, value -> 1 + table.extraBytes((V) value) / BYTES_PER_ROW));
  }

  @Override
  public <V> @Nullable V get(Table<V> table, Key key) {
    Cache<Key, Object> cache = cacheOf(table);
    @SuppressWarnings("unchecked") // Each table's cache holds that table's values.
    V value = (V) cache.get(key);
    if (value == null) {
      value = below.get(table, key);
      if (value != null) {
        cache.put(key, value);
      }
    }
    return value;
  }

  @Override
  public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
    List<Row<V>> rows = below.scan(table, from, to, limit);
    Cache<Key, Object> cache = cacheOf(table);
    rows.forEach(row -> cache.put(row.key(), row.value()));
    return rows;
  }
}
