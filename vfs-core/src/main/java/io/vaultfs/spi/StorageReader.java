package io.vaultfs.spi;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads named collections of records, ordered by unsigned key bytes. */
public interface StorageReader {
  byte @Nullable [] get(String collection, byte[] key);

  /**
   * The first {@code limit} records with {@code from <= key < to}. An empty {@code from} is the
   * start of the collection and a null {@code to} is its end.
   */
  List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit);

  /** Those of the keys that have a record, in any order. */
  default List<KeyValue> getAll(String collection, List<byte[]> keys) {
    return keys.stream()
        .flatMap(
            key -> Stream.ofNullable(get(collection, key)).map(value -> new KeyValue(key, value)))
        .toList();
  }
}
