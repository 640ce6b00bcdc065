package io.vaultfs.tree;

import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A branch's own rows laid over the tree that it was forked from, less those that it has hidden.
 * Only tables with history are inherited, and their keys must start with the branch.
 */
record BranchRows(Rows own, Branch branch, Base base, OwnInodes inodes, Set<Key> damaged)
    implements Rows {
  BranchRows(Rows own, Branch branch, Tree base, OwnInodes inodes) {
    this(own, branch, new Base(base.rows(), base.branch()), inodes, Set.of());
  }

  /** The rows that the branch inherits, and whose they are. */
  record Base(Rows rows, Branch branch) {}

  @Override
  public <V> @Nullable V get(Table<V> table, Key key) {
    if (!table.hasHistory()) {
      return own.get(table, key);
    }
    if (inodes.mayHave(table, key)) {
      V value = own.get(table, key);
      if (value != null || isHidden(table, key)) {
        return value;
      }
    }
    return base.rows().get(table, inBase(key));
  }

  @Override
  public void expect(Table<?> table, Supplier<List<Key>> keys) {
    own.expect(table, keys);
    own.expect(
        TreeTables.HIDDEN,
        () -> keys.get().stream().map(key -> branch.hiddenKey(table, key)).toList());
    base.rows().expect(table, () -> keys.get().stream().map(this::inBase).toList());
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> onDamage) {
    // What lies below a damaged row of the branch's own is an older state, and must not show
    // instead.
    Set<Key> damaged = ConcurrentHashMap.newKeySet();
    Rows salvagedOwn =
        own.salvaging(
            (table, key) -> {
              damaged.add(key);
              onDamage.accept(table, key);
            });
    return new BranchRows(
        salvagedOwn, branch, new Base(base.rows.salvaging(onDamage), base.branch), inodes, damaged);
  }

  private boolean isHidden(Table<?> table, Key key) {
    Key hidden = branch.hiddenKey(table, key);
    return own.get(TreeTables.HIDDEN, hidden) != null
        || damaged.contains(key)
        || damaged.contains(hidden);
  }

  private Key inBase(Key key) {
    return key.rebased(branch.key(), base.branch().key());
  }

  private <V> Row<V> fromBase(Row<V> row) {
    return new Row<>(row.key().rebased(base.branch().key(), branch.key()), row.value());
  }

  @Override
  public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
    if (!table.hasHistory()) {
      return own.scan(table, from, to, limit);
    }
    Key baseEnd =
        to != null && to.startsWith(branch.key()) ? inBase(to) : base.branch().key().prefixEnd();
    if (!inodes.mayHave(table, branch, from, to)) {
      List<Row<V>> rows = new ArrayList<>(base.rows().scan(table, inBase(from), baseEnd, limit));
      rows.replaceAll(this::fromBase);
      return rows;
    }
    NavigableMap<Key, Row<V>> rows = new TreeMap<>();
    own.scan(table, from, to, limit).forEach(row -> rows.put(row.key(), row));
    Key ownEnd = rows.size() == limit && limit > 0 ? rows.lastKey() : null;
    int inherited = 0;
    for (Row<V> below : base.rows().range(table, inBase(from), baseEnd)) {
      Row<V> row = fromBase(below);
      if (inherited == limit || (ownEnd != null && row.key().compareTo(ownEnd) > 0)) {
        break;
      }
      if (!rows.containsKey(row.key())
          && !(inodes.mayHave(table, row.key()) && isHidden(table, row.key()))) {
        rows.put(row.key(), row);
        inherited++;
      }
    }
    return rows.values().stream().limit(limit).toList();
  }
}
