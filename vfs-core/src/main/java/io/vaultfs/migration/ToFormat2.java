package io.vaultfs.migration;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Identity;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.StoredRows;
import io.vaultfs.store.Table;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** From format 1 to 2: gives the vault an id, and fills the index of tags, its past included. */
final class ToFormat2 implements MigrationStep {
  private static final int CELLS_PER_COMMIT = 10_000;

  @Override
  public void run(StorageBackend backend) {
    Rows rows = new StoredRows(backend);
    List<StorageCommand.Cell> cells = new ArrayList<>(List.of(Identity.ID.cell(Identity.random())));
    Consumer<StorageCommand.Cell> write =
        cell -> {
          cells.add(cell);
          if (cells.size() == CELLS_PER_COMMIT) {
            backend.commit(new StorageCommand(List.of(), List.copyOf(cells)));
            cells.clear();
          }
        };
    for (Row<Inode> row : rows.all(TreeTables.INODES, Branch.MAIN.key())) {
      for (Key key :
          TagIndex.keys(Branch.MAIN, TreeTables.inoOf(row.key()), row.value().xattrs())) {
        long born =
            Table.born(requireNonNull(backend.get(TreeTables.INODES.name(), row.key().bytes())));
        write.accept(
            new StorageCommand.Cell(
                TagIndex.TABLE.name(), key.bytes(), TagIndex.TABLE.encode(true, new Commit(born))));
      }
    }
    for (Row<PastRecord> row : rows.all(PastRecord.TABLE, TreeTables.INODES.historyPrefix())) {
      Commit born = new Commit(row.value().born());
      Ino ino = TreeTables.inoOf(PastRecord.originalKey(TreeTables.INODES, row.key()));
      byte[] past =
          PastRecord.TABLE.encode(
              new PastRecord(row.value().died(), TagIndex.TABLE.encode(true, born)), born);
      for (Key key :
          TagIndex.keys(
              Branch.MAIN, ino, TreeTables.INODES.decode(row.value().stored()).xattrs())) {
        write.accept(
            new StorageCommand.Cell(
                PastRecord.TABLE.name(),
                PastRecord.key(TagIndex.TABLE, key, born.number()).bytes(),
                past));
      }
    }
    backend.commit(new StorageCommand(List.of(), cells));
  }
}
