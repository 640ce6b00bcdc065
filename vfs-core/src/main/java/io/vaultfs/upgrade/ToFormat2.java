package io.vaultfs.upgrade;

import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Identity;
import io.vaultfs.tree.TagIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** From format 1 to 2: gives the vault an id, and fills the index of tags, its past included. */
final class ToFormat2 implements UpgradeStep {
  private static final int CELLS_PER_COMMIT = 10_000;

  @Override
  public void run(StorageBackend backend) {

    List<StorageCommand.Cell> cells = new ArrayList<>(List.of(Identity.ID.cell(Identity.random())));
    Consumer<StorageCommand.Cell> write =
        cell -> {
          cells.add(cell);
          if (cells.size() == CELLS_PER_COMMIT) {
            backend.commit(new StorageCommand(List.of(), List.copyOf(cells)));
            cells.clear();
          }
        };
    TagIndex.build(backend, write);
    backend.commit(new StorageCommand(List.of(), cells));
  }
}
