package io.vaultfs.store;

import io.vaultfs.spi.KeyValue;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The tables with history as a durable commit left them, and the others as they are now.
 *
 * <p>It needs no lock and no snapshot. A commit moves a record from the present to the past
 * atomically, and this reads the present first, so it finds the record in one place or both.
 */
final class PastRows implements Rows {
  private final StoredRows stored;
  private final Commit commit;

  /** Null if damage fails the call. */
  private final @Nullable BiConsumer<Table<?>, Key> onDamage;

  /** {@link #stored}, less what is damaged if that is only reported. */
  private final Rows plain;

  PastRows(StoredRows stored, Commit commit) {
    this(stored, commit, null);
  }

  private PastRows(StoredRows stored, Commit commit, @Nullable BiConsumer<Table<?>, Key> onDamage) {
    this.stored = stored;
    this.commit = commit;
    this.onDamage = onDamage;
    this.plain = onDamage == null ? stored : stored.salvaging(onDamage);
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> listener) {
    return new PastRows(stored, commit, listener);
  }

  private <V> @Nullable V decode(Table<V> table, Key key, byte[] bytes) {
    return onDamage == null ? table.decode(bytes) : table.salvage(key, bytes, onDamage);
  }

  @Override
  public <V> @Nullable V get(Table<V> table, Key key) {
    if (!table.hasHistory()) {
      return plain.get(table, key);
    }
    byte[] present = stored.reader().get(table.name(), key.bytes());
    if (present != null && Table.born(present) <= commit.number()) {
      return decode(table, key, present);
    }
    Key from = PastRecord.key(table, key, commit.number());
    Key to = table.historyPrefix().append(key).prefixEnd();
    for (Row<PastRecord> past : plain.scan(PastRecord.TABLE, from, to, 1)) {
      if (past.value().visibleAt(commit)) {
        return decode(table, key, past.value().stored());
      }
    }
    return null;
  }

  @Override
  public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
    if (!table.hasHistory()) {
      return plain.scan(table, from, to, limit);
    }
    return StoredRows.scanSome(
        from,
        limit,
        (start, count) -> scanRaw(table, start, to, count),
        (key, bytes) -> decode(table, key, bytes));
  }

  private List<KeyValue> scanRaw(Table<?> table, Key from, @Nullable Key to, int limit) {
    SortedMap<Key, byte[]> found = scanPresent(table, from, to, limit);
    Key end = found.size() >= limit ? found.lastKey() : to;
    Key prefix = table.historyPrefix();
    Key pastEnd = end == null ? prefix.prefixEnd() : prefix.append(end);
    int pastRows = 0;
    for (Row<PastRecord> past : plain.range(PastRecord.TABLE, prefix.append(from), pastEnd)) {
      Key key = PastRecord.originalKey(table, past.key());
      if (past.value().visibleAt(commit) && key.compareTo(from) >= 0) {
        found.put(key, past.value().stored());
        if (++pastRows == limit) {
          break;
        }
      }
    }
    return found.entrySet().stream()
        .limit(limit)
        .map(each -> new KeyValue(each.getKey().bytes(), each.getValue()))
        .toList();
  }

  @Override
  public void expect(Table<?> table, Supplier<List<Key>> keys) {
    stored.expect(table, keys);
  }

  private SortedMap<Key, byte[]> scanPresent(
      Table<?> table, Key from, @Nullable Key to, int limit) {
    TreeMap<Key, byte[]> found = new TreeMap<>();
    Key start = from;
    while (found.size() < limit) {
      List<KeyValue> page = stored.scanRaw(table, start, to, limit);
      for (KeyValue record : page) {
        if (Table.born(record.value()) <= commit.number()) {
          found.put(Key.wrap(record.key()), record.value());
        }
      }
      if (page.size() < limit) {
        break;
      }
      start = Key.wrap(page.get(limit - 1).key()).next();
    }
    return found;
  }
}
