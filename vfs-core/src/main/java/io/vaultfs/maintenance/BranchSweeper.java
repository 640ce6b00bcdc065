package io.vaultfs.maintenance;

import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Vacancy;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.tree.TreeTables;
import java.util.List;
import java.util.stream.Stream;

/**
 * Deletes the rows of branches that have been deleted. A crash leaves the rest for the next time.
 */
record BranchSweeper(Store store) {
  private static final List<Table<?>> WITHOUT_HISTORY =
      List.of(TreeTables.ORPHANS, TreeTables.FRAGMENTED, Vacancy.TABLE);

  void run() {
    Rows rows = store.committed();
    Deletions deletions = new Deletions(store, false);
    for (Row<Boolean> doomed : rows.all(BranchRecord.DOOMED, Key.EMPTY)) {
      Key branch = doomed.key();
      Stream.concat(TreeTables.WITH_HISTORY.stream(), WITHOUT_HISTORY.stream())
          .forEach(
              table -> rows.all(table, branch).forEach(row -> deletions.delete(table, row.key())));
      // That has moved them to the history.
      deletions.commit();
      for (Table<?> table : TreeTables.WITH_HISTORY) {
        rows.all(PastRecord.TABLE, table.historyPrefix().append(branch))
            .forEach(row -> deletions.delete(PastRecord.TABLE, row.key()));
      }
      deletions.delete(BranchRecord.DOOMED, branch);
      deletions.commit();
    }
  }
}
