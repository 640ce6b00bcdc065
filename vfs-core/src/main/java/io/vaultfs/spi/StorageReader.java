package io.vaultfs.spi;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads named collections of records, ordered by unsigned key bytes. */
public interface StorageReader {
  byte @Nullable [] get(String collection, byte[] key);

  /**
   * The first {@code limit} records with {@code from <= key < to}. An empty {@code from} is the
   * start of the collection and a null {@code to} is its end.
   */
  List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit);
}
