package io.vaultfs.spi;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Mutations to apply in order, provided that every predicate holds beforehand. */
public record StorageCommand(List<Cell> predicates, List<Cell> mutations) {

  /**
   * The value that a key must have, or is to get. Null stands for no record.
   *
   * @param key 1 to {@link StorageBackend#MAX_KEY_BYTES} bytes
   */
  @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
  public record Cell(String collection, byte[] key, byte @Nullable [] value) {}

  public boolean holdsIn(StorageReader reader) {
    for (Cell predicate : predicates) {
      if (!Arrays.equals(reader.get(predicate.collection(), predicate.key()), predicate.value())) {
        return false;
      }
    }
    return true;
  }
}
