package io.vaultfs.cluster;

import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Key;
import io.vaultfs.store.StoredRows;
import io.vaultfs.store.Table;
import io.vaultfs.support.Cache;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Remembers single records of a shared backend, and their absence, until it is told of a change.
 * Scans always go to the backend.
 */
final class RecordCache implements StorageReader {
  private static final long MAX_BYTES = 48L << 20;
  private static final int ENTRY_BYTES = 200;

  private final StorageReader backend;
  private final Cache<Address, Optional<byte[]>> records =
      Cache.weighing(MAX_BYTES, value -> ENTRY_BYTES + value.map(bytes -> bytes.length).orElse(0));

  /** Grows with each change, so that an answer which was under way meanwhile is not kept. */
  private volatile long changes;

  RecordCache(StorageReader backend) {
    this.backend = backend;
  }

  private record Address(String collection, Key key) {}

  static boolean covers(String collection) {
    return !Table.holdsPastRecords(collection) && !collection.equals(RemoteChange.JOURNAL.name());
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    Optional<byte[]> known = records.get(new Address(collection, Key.wrap(key)));
    if (known == null) {
      long before = changes;
      known = Optional.ofNullable(backend.get(collection, key));
      keep(collection, Map.of(Key.wrap(key), known), before);
    }
    return known.orElse(null);
  }

  /** The same records, decoded. What is about to be asked for is fetched in one round trip. */
  StoredRows rows() {
    return new StoredRows(this) {
      @Override
      public void expect(Table<?> table, Supplier<List<Key>> keys) {
        prefetch(table.name(), keys.get());
      }
    };
  }

  private void prefetch(String collection, List<Key> keys) {
    Map<Key, Optional<byte[]>> missing = new HashMap<>();
    keys.stream()
        .filter(key -> records.get(new Address(collection, key)) == null)
        .forEach(key -> missing.put(key, Optional.empty()));
    if (missing.size() > 1) {
      long before = changes;
      backend
          .getAll(collection, missing.keySet().stream().map(Key::bytes).toList())
          .forEach(row -> missing.put(Key.wrap(row.key()), Optional.of(row.value())));
      keep(collection, missing, before);
    }
  }

  private synchronized void keep(String collection, Map<Key, Optional<byte[]>> found, long before) {
    if (changes == before && covers(collection)) {
      found.forEach((key, value) -> records.put(new Address(collection, key), value));
    }
  }

  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    return backend.scan(collection, from, to, limit);
  }

  /** This host has committed the cells. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Changed under the monitor only.
  synchronized void written(List<StorageCommand.Cell> cells) {
    changes++;
    for (StorageCommand.Cell cell : cells) {
      if (covers(cell.collection())) {
        records.put(
            new Address(cell.collection(), Key.wrap(cell.key())),
            Optional.ofNullable(cell.value()));
      }
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Changed under the monitor only.
  synchronized void forget(RemoteChange change) {
    changes++;
    Map<String, List<Key>> keys = change.keys();
    if (keys == null) {
      records.clear();
    } else {
      keys.forEach(
          (collection, changed) ->
              changed.forEach(key -> records.remove(new Address(collection, key))));
    }
  }
}
