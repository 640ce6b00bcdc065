package io.vaultfs.vault;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Key;
import io.vaultfs.support.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Copies every record of one state of a backend to another backend. Values are the same in all. */
record RecordCopy(StorageReader source, Set<String> collections, Progress progress) {
  private static final int PAGE_ROWS = 256;
  private static final long BYTES_PER_COMMIT = 16L << 20;

  /**
   * Returns how many records there were.
   *
   * @param onUnreadable is told of a collection that cannot be read to its end, and may throw
   */
  long into(StorageBackend target, Consumer<VfsException> onUnreadable) {
    List<StorageCommand.Cell> cells = new ArrayList<>();
    long bytes = 0;
    Runnable onRecord = progress.counter("copying records");
    long count = 0;
    for (String collection : collections) {
      List<KeyValue> page = List.of();
      do {
        try {
          page = pageAfter(source, collection, page);
        } catch (VfsException e) {
          onUnreadable.accept(e);
          break;
        }
        for (KeyValue row : page) {
          onRecord.run();
          cells.add(new StorageCommand.Cell(collection, row.key(), row.value()));
          bytes += row.key().length + row.value().length + 100;
        }
        count += page.size();
        if (bytes > BYTES_PER_COMMIT) {
          target.commit(new StorageCommand(List.of(), List.copyOf(cells)));
          cells.clear();
          bytes = 0;
        }
      } while (!page.isEmpty());
    }
    target.commit(new StorageCommand(List.of(), cells));
    return count;
  }

  /** Reads the copy back, and fails unless it has these records and no others. */
  void verify(StorageBackend copy, long count) {
    Runnable onRecord = progress.counter("comparing records");
    long[] equal = {0};
    long found = 0;
    for (String collection : copy.collections()) {
      found +=
          forEach(
              copy,
              collection,
              row -> {
                onRecord.run();
                equal[0] += Arrays.equals(row.value(), source.get(collection, row.key())) ? 1 : 0;
              });
    }
    if (found != count || equal[0] != count) {
      throw VfsException.damaged(
          "the copy has " + equal[0] + " of " + count + " records right; check its disk");
    }
  }

  static long forEach(StorageReader reader, String collection, Consumer<KeyValue> action) {
    long count = 0;
    List<KeyValue> page = pageAfter(reader, collection, List.of());
    while (!page.isEmpty()) {
      page.forEach(action);
      count += page.size();
      page = pageAfter(reader, collection, page);
    }
    return count;
  }

  /** The first page follows an empty one. */
  private static List<KeyValue> pageAfter(
      StorageReader reader, String collection, List<KeyValue> page) {
    Key from = page.isEmpty() ? Key.EMPTY : Key.wrap(page.get(page.size() - 1).key()).next();
    return reader.scan(collection, from.bytes(), null, PAGE_ROWS);
  }
}
