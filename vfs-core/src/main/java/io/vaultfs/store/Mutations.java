package io.vaultfs.store;

import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes the changes of one commit for the backend, and moves what they replace to history. */
public final class Mutations {
  private final StorageReader before;
  private final Commit commit;
  private final List<StorageCommand.Cell> cells = new ArrayList<>();
  private final List<StorageCommand.Cell> pastCells = new ArrayList<>();

  Mutations(StorageReader before, Commit commit) {
    this.before = before;
    this.commit = commit;
  }

  /** Puts a value, or deletes the key if it is null. */
  public <V> void set(Table<V> table, Key key, @Nullable V value) {
    if (table.hasHistory()) {
      byte[] replaced = before.get(table.name(), key.bytes());
      if (replaced != null) {
        Key pastKey = PastRecord.key(table, key, Table.born(replaced));
        pastCells.add(cell(PastRecord.TABLE, pastKey, new PastRecord(commit.number(), replaced)));
      } else if (value == null) {
        return;
      }
    }
    cells.add(cell(table, key, value));
  }

  <V> StorageCommand.Cell cell(Table<V> table, Key key, @Nullable V value) {
    return new StorageCommand.Cell(
        table.name(), key.bytes(), value == null ? null : table.encode(value, commit));
  }

  List<StorageCommand.Cell> cells() {
    List<StorageCommand.Cell> all = new ArrayList<>(cells);
    all.addAll(pastCells);
    return all;
  }
}
