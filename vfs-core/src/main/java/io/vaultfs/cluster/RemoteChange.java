package io.vaultfs.cluster;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.ChangedKeys;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a commit of another host has changed.
 *
 * @param keys by table; null if they are not known, so that anything may have changed
 */
record RemoteChange(@Nullable Map<String, List<Key>> keys) implements ChangedKeys {
  static final RemoteChange UNKNOWN = new RemoteChange(null);

  /** Keyed by commit. Only a shared vault has it, and only for its latest commits. */
  public static final Table<RemoteChange> JOURNAL =
      Table.plain("journal", Serializer.of(19, RemoteChange::write, RemoteChange::read));

  private static final int MAX_KEYS = 20_000;

  static RemoteChange of(List<StorageCommand.Cell> cells) {
    Map<String, List<Key>> keys = new TreeMap<>();
    List<StorageCommand.Cell> cached =
        cells.stream().filter(cell -> RecordCache.covers(cell.collection())).toList();
    cached.forEach(
        cell ->
            keys.computeIfAbsent(cell.collection(), name -> new ArrayList<>())
                .add(Key.wrap(cell.key())));
    return cached.size() > MAX_KEYS ? UNKNOWN : new RemoteChange(keys);
  }

  @Override
  public List<Key> keysOf(Table<?> table) {
    return keys == null ? List.of() : keys.getOrDefault(table.name(), List.of());
  }

  @Override
  public boolean isKnown() {
    return keys != null;
  }

  private static void write(Output out, RemoteChange change) {
    Map<String, List<Key>> keys = Objects.requireNonNullElse(change.keys, Map.of());
    Fields.writeNumber(out, keys.size());
    keys.forEach(
        (table, changed) -> {
          Fields.writeText(out, table);
          Key.writeAll(out, changed);
        });
  }

  /** Every commit changes a counter, so no keys at all can stand for unknown ones. */
  private static RemoteChange read(Input in) {
    Map<String, List<Key>> keys = new TreeMap<>();
    for (int left = Fields.readCount(in); left > 0; left--) {
      keys.put(Fields.readText(in), Key.readAll(in));
    }
    return keys.isEmpty() ? UNKNOWN : new RemoteChange(keys);
  }
}
