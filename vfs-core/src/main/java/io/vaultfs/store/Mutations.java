package io.vaultfs.store;

import io.vaultfs.spi.StorageCommand;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes the changes of one commit for the backend, and moves what they replace to history. */
public final class Mutations {
  private final Commit commit;
  private final List<Change> changes = new ArrayList<>();

  Mutations(Commit commit) {
    this.commit = commit;
  }

  /** Puts a value, or deletes the key if it is null. */
  public <V> void set(Table<V> table, Key key, @Nullable V value) {
    changes.add(new Change(table, cell(table, key, value)));
  }

  private <V> StorageCommand.Cell cell(Table<V> table, Key key, @Nullable V value) {
    return new StorageCommand.Cell(
        table.name(), key.bytes(), value == null ? null : table.encode(value, commit));
  }

  /** The changes, and the past records for the values that they replace. */
  public List<StorageCommand.Cell> cells(StoredRows before) {
    List<StorageCommand.Cell> cells = new ArrayList<>();
    List<StorageCommand.Cell> pastCells = new ArrayList<>();
    changes.stream()
        .map(Change::table)
        .filter(Table::hasHistory)
        .distinct()
        .forEach(table -> before.expect(table, () -> keysOf(table)));
    for (Change change : changes) {
      StorageCommand.Cell cell = change.cell;
      if (change.table.hasHistory()) {
        byte[] replaced = before.reader().get(cell.collection(), cell.key());
        if (replaced != null) {
          Key pastKey = PastRecord.key(change.table, Key.wrap(cell.key()), Table.born(replaced));
          pastCells.add(cell(PastRecord.TABLE, pastKey, new PastRecord(commit.number(), replaced)));
        } else if (cell.value() == null) {
          continue;
        }
      }
      cells.add(cell);
    }
    cells.addAll(pastCells);
    return cells;
  }

  private List<Key> keysOf(Table<?> table) {
    return changes.stream()
        .filter(change -> change.table.equals(table))
        .map(change -> Key.wrap(change.cell.key()))
        .toList();
  }

  private record Change(Table<?> table, StorageCommand.Cell cell) {}
}
