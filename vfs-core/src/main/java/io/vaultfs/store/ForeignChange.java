package io.vaultfs.store;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.spi.StorageCommand;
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
public record ForeignChange(@Nullable Map<String, List<Key>> keys) {
  static final ForeignChange UNKNOWN = new ForeignChange(null);

  /** Keyed by commit. Only a shared vault has it, and only for its latest commits. */
  public static final Table<ForeignChange> JOURNAL =
      Table.plain("journal", Serializer.of(19, ForeignChange::write, ForeignChange::read));

  private static final int MAX_KEYS = 20_000;

  static ForeignChange of(List<StorageCommand.Cell> cells) {
    Map<String, List<Key>> keys = new TreeMap<>();
    List<StorageCommand.Cell> cached =
        cells.stream().filter(cell -> RecordCache.covers(cell.collection())).toList();
    cached.forEach(
        cell ->
            keys.computeIfAbsent(cell.collection(), name -> new ArrayList<>())
                .add(Key.wrap(cell.key())));
    return cached.size() > MAX_KEYS ? UNKNOWN : new ForeignChange(keys);
  }

  /** Empty if they are not known. */
  public List<Key> keysOf(Table<?> table) {
    return keys == null ? List.of() : keys.getOrDefault(table.name(), List.of());
  }

  public boolean mayTouch(Table<?> table) {
    return keys == null || keys.containsKey(table.name());
  }

  private static void write(Output out, ForeignChange change) {
    Map<String, List<Key>> keys = Objects.requireNonNullElse(change.keys, Map.of());
    Fields.writeNumber(out, keys.size());
    keys.forEach(
        (table, changed) -> {
          Fields.writeText(out, table);
          Fields.writeKeys(out, changed);
        });
  }

  /** Every commit changes a counter, so no keys at all can stand for unknown ones. */
  private static ForeignChange read(Input in) {
    Map<String, List<Key>> keys = new TreeMap<>();
    for (int left = Fields.readCount(in); left > 0; left--) {
      keys.put(Fields.readText(in), Fields.readKeys(in));
    }
    return keys.isEmpty() ? UNKNOWN : new ForeignChange(keys);
  }
}
