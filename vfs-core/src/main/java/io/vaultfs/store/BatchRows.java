package io.vaultfs.store;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A batch laid over the rows that came before it. */
class BatchRows implements Rows {
  private final Batch batch;
  private final Rows below;

  BatchRows(Batch batch, Rows below) {
    this.batch = batch;
    this.below = below;
  }

  @Override
  public <V> @Nullable V get(Table<V> table, Key key) {
    Optional<V> changed = batch.changes(table).get(key);
    return changed != null ? changed.orElse(null) : below.get(table, key);
  }

  @Override
  public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
    NavigableMap<Key, Optional<V>> changes = batch.changes(table);
    Key firstChange = changes.ceilingKey(from);
    if (firstChange == null || (to != null && firstChange.compareTo(to) >= 0)) {
      return below.scan(table, from, to, limit);
    }
    Iterator<Map.Entry<Key, Optional<V>>> newer =
        (to == null ? changes.tailMap(from) : changes.subMap(from, to)).entrySet().iterator();
    Iterator<Row<V>> older = below.range(table, from, to).iterator();
    Map.Entry<Key, Optional<V>> change = nextOrNull(newer);
    Row<V> row = nextOrNull(older);
    List<Row<V>> rows = new ArrayList<>();
    while (rows.size() < limit) {
      if (change != null && (row == null || change.getKey().compareTo(row.key()) <= 0)) {
        if (change.getValue().isPresent()) {
          rows.add(new Row<>(change.getKey(), change.getValue().get()));
        }
        if (row != null && change.getKey().equals(row.key())) {
          row = nextOrNull(older);
        }
        change = nextOrNull(newer);
      } else if (row != null) {
        rows.add(row);
        row = nextOrNull(older);
      } else {
        break;
      }
    }
    return rows;
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> onDamage) {
    return new BatchRows(batch, below.salvaging(onDamage));
  }

  @Override
  public void expect(Table<?> table, Supplier<List<Key>> keys) {
    below.expect(table, keys);
  }

  private static <T> @Nullable T nextOrNull(Iterator<T> iterator) {
    return iterator.hasNext() ? iterator.next() : null;
  }
}
