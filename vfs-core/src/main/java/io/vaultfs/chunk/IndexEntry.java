package io.vaultfs.chunk;

import io.vaultfs.spi.PackId;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import org.jspecify.annotations.Nullable;

/** What a durable state of the index says of one chunk. */
public record IndexEntry(Key key, Location location) {
  public static Iterable<IndexEntry> all(Rows rows) {
    return rows.all(Location.TABLE, Key.EMPTY, row -> new IndexEntry(row.key(), row.value()));
  }

  public static @Nullable Location find(Rows rows, Hash hash) {
    return rows.get(Location.TABLE, hash.key());
  }

  public Hash hash() {
    return Hash.of(key);
  }

  public PackId pack() {
    return location.pack();
  }

  /** The entry for a copy of its pack, to write to a backend that no store has open. */
  public StorageCommand.Cell movedTo(PackId copy) {
    return Location.TABLE.cell(
        key, new Location(copy, location.offset(), location.recordBytes(), location.chunkBytes()));
  }
}
