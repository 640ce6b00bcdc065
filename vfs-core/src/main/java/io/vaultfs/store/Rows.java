package io.vaultfs.store;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads tables. */
public interface Rows {
  <V> @Nullable V get(Table<V> table, Key key);

  /** The first {@code limit} rows with {@code from <= key < to}. A null {@code to} is the end. */
  <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit);

  /**
   * The same rows, less those that cannot be decoded. Each of those is reported, perhaps more than
   * once, and counts as not there. So it is for showing what is left, never for deciding what can
   * go.
   */
  Rows salvaging(BiConsumer<Table<?>, Key> onDamage);

  /** Says that the keys are about to be read, which can save round trips to a shared backend. */
  default void expect(Table<?> table, Supplier<List<Key>> keys) {}

  /** All rows whose key starts with the prefix, fetched a page at a time. */
  default <V> Iterable<Row<V>> all(Table<V> table, Key prefix) {
    return range(table, prefix, prefix.prefixEnd());
  }

  /** All rows with {@code from <= key < to}, fetched a page at a time. */
  default <V> Iterable<Row<V>> range(Table<V> table, Key from, @Nullable Key to) {
    return () -> new Pager<>(table, from, (start, limit) -> scan(table, start, to, limit));
  }
}
