package io.vaultfs.store;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The present of a store, with each call a query of its own. {@code view} wraps a query's rows. */
record PresentRows(Store store, UnaryOperator<Rows> view) implements Rows {
  @Override
  public <V> @Nullable V get(Table<V> table, Key key) {
    return store.read(rows -> Optional.ofNullable(view.apply(rows).get(table, key))).orElse(null);
  }

  @Override
  public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
    return store.read(rows -> view.apply(rows).scan(table, from, to, limit));
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> onDamage) {
    return new PresentRows(store, rows -> rows.salvaging(onDamage));
  }
}
