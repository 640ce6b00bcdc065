package io.vaultfs.upgrade;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.ForwardingBackend;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A backend that keeps what is committed to it in memory, over one that is only read. Steps run on
 * it when a vault of an older format is opened to read. Commits must end before other threads read.
 */
final class Overlay extends ForwardingBackend {

  private final Map<String, NavigableMap<byte[], Optional<byte[]>>> changes = new HashMap<>();

  Overlay(StorageBackend below) {
    super(below);
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    NavigableMap<byte[], Optional<byte[]>> changed = changes.get(collection);
    Optional<byte[]> value = changed == null ? null : changed.get(key);
    return value == null ? below.get(collection, key) : value.orElse(null);
  }

  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    NavigableMap<byte[], Optional<byte[]>> changed = changes.get(collection);
    if (changed == null) {
      return below.scan(collection, from, to, limit);
    }
    NavigableMap<byte[], byte[]> rows = new TreeMap<>(Arrays::compareUnsigned);
    List<byte[]> deleted = new ArrayList<>();
    for (Map.Entry<byte[], Optional<byte[]>> change : changed.tailMap(from).entrySet()) {
      if (rows.size() == limit
          || (to != null && Arrays.compareUnsigned(change.getKey(), to) >= 0)) {
        break;
      }
      change
          .getValue()
          .ifPresentOrElse(
              value -> rows.put(change.getKey(), value), () -> deleted.add(change.getKey()));
    }
    below
        .scan(collection, from, to, limit + deleted.size())
        .forEach(row -> rows.putIfAbsent(row.key(), row.value()));
    deleted.forEach(rows::remove);
    return rows.entrySet().stream()
        .limit(limit)
        .map(row -> new KeyValue(row.getKey(), row.getValue()))
        .toList();
  }

  /** Nothing changes a vault that is open to read, so the present serves. */
  @Override
  public StorageSnapshot snapshot() {
    return new StorageSnapshot() {
      @Override
      public byte @Nullable [] get(String collection, byte[] key) {
        return Overlay.this.get(collection, key);
      }

      @Override
      public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
        return Overlay.this.scan(collection, from, to, limit);
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public boolean commit(StorageCommand command) {
    if (!command.holdsIn(this)) {
      return false;
    }
    for (StorageCommand.Cell cell : command.mutations()) {
      changes
          .computeIfAbsent(cell.collection(), name -> new TreeMap<>(Arrays::compareUnsigned))
          .put(cell.key(), Optional.ofNullable(cell.value()));
    }
    return true;
  }

  @Override
  public Set<String> collections() {
    Set<String> names = new HashSet<>(below.collections());
    names.addAll(changes.keySet());
    return names;
  }

  @Override
  public void compact() {
    throw new VfsException(Reason.READ_ONLY, "the vault is open read-only");
  }
}
