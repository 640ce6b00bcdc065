package io.vaultfs.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.StreamSupport;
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

  /** The same, with nothing reported. */
  default Rows readable() {
    return salvaging((table, key) -> {});
  }

  /** Says that the keys are about to be read, which can save round trips to a shared backend. */
  default void expect(Table<?> table, Supplier<List<Key>> keys) {}

  /** All rows whose key starts with the prefix, fetched a page at a time. */
  default <V> Iterable<Row<V>> all(Table<V> table, Key prefix) {
    return range(table, prefix, prefix.prefixEnd());
  }

  /** The same rows, each turned into something else. */
  default <V, T> Iterable<T> all(Table<V> table, Key prefix, Function<Row<V>, T> mapper) {
    return () ->
        StreamSupport.stream(all(table, prefix).spliterator(), false).map(mapper).iterator();
  }

  /** All values of a small table, in a list of the caller's own. */
  default <V> List<V> values(Table<V> table) {
    List<V> values = new ArrayList<>();
    all(table, Key.EMPTY).forEach(row -> values.add(row.value()));
    return values;
  }

  /** The values that commits have replaced under a prefix. Of each key, the newest comes first. */
  default <V> Iterable<Past<V>> past(Table<V> table, Key prefix) {
    return all(
        PastRecord.TABLE, table.historyPrefix().append(prefix), row -> new Past<>(table, row));
  }

  /** Those of one key that were written from one commit up to another. */
  default <V> List<Past<V>> past(Table<V> table, Key key, long from, long to) {
    List<Past<V>> found = new ArrayList<>();
    range(
            PastRecord.TABLE,
            PastRecord.key(table, key, to - 1),
            PastRecord.key(table, key, from).next())
        .forEach(row -> found.add(new Past<>(table, row)));
    return found;
  }

  /** The last replaced value of a key that was written no later than a commit. */
  default <V> Optional<Past<V>> lastPast(Table<V> table, Key key, long commit) {
    Key end = table.historyPrefix().append(key).prefixEnd();
    return scan(PastRecord.TABLE, PastRecord.key(table, key, commit), end, 1).stream()
        .findFirst()
        .map(row -> new Past<>(table, row));
  }

  /** All rows with {@code from <= key < to}, fetched a page at a time. */
  default <V> Iterable<Row<V>> range(Table<V> table, Key from, @Nullable Key to) {
    return () -> new Pager<>(table, from, (start, limit) -> scan(table, start, to, limit));
  }
}
