package io.vaultfs.migration;

import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Identity;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.StoredRows;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayList;
import java.util.List;

/** From format 1 to 2: gives the vault an id, and fills the index of tags. */
final class ToFormat2 implements MigrationStep {
  private static final int CELLS_PER_COMMIT = 10_000;

  @Override
  public void run(StorageBackend backend) {
    byte[] present = TagIndex.TABLE.encode(true, new Commit(0));
    List<StorageCommand.Cell> cells = new ArrayList<>(List.of(Identity.ID.cell(Identity.random())));
    for (Row<Inode> row : new StoredRows(backend).all(TreeTables.INODES, Branch.MAIN.key())) {
      for (Key key :
          TagIndex.keys(Branch.MAIN, TreeTables.inoOf(row.key()), row.value().xattrs())) {
        cells.add(new StorageCommand.Cell(TagIndex.TABLE.name(), key.bytes(), present));
      }
      if (cells.size() >= CELLS_PER_COMMIT) {
        backend.commit(new StorageCommand(List.of(), List.copyOf(cells)));
        cells.clear();
      }
    }
    backend.commit(new StorageCommand(List.of(), cells));
  }
}
