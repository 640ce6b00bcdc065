package io.vaultfs.testing;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One state of a backend in memory, which never changes. */
record MemoryTables(Map<String, NavigableMap<byte[], byte[]>> byName) implements StorageSnapshot {
  static final MemoryTables EMPTY = new MemoryTables(Map.of());

  private static final NavigableMap<byte[], byte[]> NONE = new TreeMap<>(Arrays::compareUnsigned);

  MemoryTables with(List<StorageCommand.Cell> cells) {
    Map<String, NavigableMap<byte[], byte[]>> copies = new HashMap<>();
    for (StorageCommand.Cell cell : cells) {
      if (cell.key().length == 0 || cell.key().length > StorageBackend.MAX_KEY_BYTES) {
        throw new VfsException(
            Reason.IO_ERROR, "a key cannot have " + cell.key().length + " bytes");
      }
      NavigableMap<byte[], byte[]> rows =
          copies.computeIfAbsent(cell.collection(), name -> new TreeMap<>(rows(name)));
      rows.compute(cell.key(), (key, old) -> cell.value());
    }
    byName.forEach(copies::putIfAbsent);
    return new MemoryTables(copies);
  }

  private NavigableMap<byte[], byte[]> rows(String collection) {
    return byName.getOrDefault(collection, NONE);
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    return rows(collection).get(key);
  }

  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    List<KeyValue> found = new ArrayList<>();
    for (Map.Entry<byte[], byte[]> row : rows(collection).tailMap(from, true).entrySet()) {
      if (found.size() == limit || (to != null && Arrays.compareUnsigned(row.getKey(), to) >= 0)) {
        break;
      }
      found.add(new KeyValue(row.getKey(), row.getValue()));
    }
    return found;
  }

  /** The size of all keys and values. */
  long bytes() {
    return byName.values().stream()
        .flatMap(rows -> rows.entrySet().stream())
        .mapToLong(row -> row.getKey().length + row.getValue().length)
        .sum();
  }

  @Override
  public void close() {}
}
