package io.vaultfs.check;

import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.Location;
import io.vaultfs.history.MergeMarks;
import io.vaultfs.history.Staged;
import io.vaultfs.history.Vacancy;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads what can be read: a record that cannot be decoded is reported, and counts as not there. */
record Salvage(StorageReader reader, BiConsumer<Table<?>, Key> onDamage) implements Rows {

  @Override
  public <V> @Nullable V get(Table<V> table, Key key) {
    byte[] stored = reader.get(table.name(), key.bytes());
    return stored == null ? null : decode(table, key, stored);
  }

  @Override
  public <V> List<Row<V>> scan(Table<V> table, Key from, @Nullable Key to, int limit) {
    List<Row<V>> rows = new ArrayList<>();
    Key start = from;
    while (rows.size() < limit) {
      int wanted = limit - rows.size();
      List<KeyValue> page =
          reader.scan(table.name(), start.bytes(), to == null ? null : to.bytes(), wanted);
      for (KeyValue record : page) {
        Key key = Key.wrap(record.key());
        Optional.ofNullable(decode(table, key, record.value()))
            .ifPresent(value -> rows.add(new Row<>(key, value)));
        start = key.next();
      }
      if (page.size() < wanted) {
        break;
      }
    }
    return rows;
  }

  @Override
  public Rows salvaging(BiConsumer<Table<?>, Key> listener) {
    return new Salvage(reader, onDamage.andThen(listener));
  }

  private <V> @Nullable V decode(Table<V> table, Key key, byte[] stored) {
    try {
      V value = table.decode(stored);
      checkKey(table, key);
      if (value instanceof PastRecord past) {
        Table<?> own =
            TreeTables.WITH_HISTORY.stream()
                .filter(each -> each.historyPrefix().parse().number() == key.parse().number())
                .findAny()
                .orElseThrow();
        own.decode(past.stored());
        checkKey(own, PastRecord.originalKey(own, key));
      }
      return value;
    } catch (RuntimeException e) {
      onDamage.accept(table, key);
      return null;
    }
  }

  private static void checkKey(Table<?> table, Key key) {
    if (table.equals(TreeTables.DENTRIES)) {
      TreeTables.linkOfDentry(key);
    } else if (table.equals(TreeTables.PARENTS)) {
      TreeTables.linkOfParent(key);
    } else if (table.equals(TreeTables.INODES)
        || table.equals(TreeTables.ORPHANS)
        || table.equals(Staged.TABLE)
        || table.equals(MergeMarks.TABLE)) {
      TreeTables.inoOf(key);
    } else if (table.equals(TagIndex.TABLE)) {
      TagIndex.inoOf(key);
    } else if (table.equals(Vacancy.TABLE)) {
      Vacancy.nameOf(key);
    } else if (table.equals(Location.TABLE)) {
      Hash.of(key);
    }
  }
}
