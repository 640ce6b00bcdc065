package io.vaultfs.check;

import io.vaultfs.history.BranchRecord;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeTables;
import java.util.List;

/** Finds branches whose record has vanished. Their files are sound, but out of reach. */
record LostBranches(LiveTree live, Rows rows, Findings findings) {
  void find() {
    Key from = new Branch(1).key();
    for (List<Row<Inode>> next = rows.scan(TreeTables.INODES, from, null, 1);
        !next.isEmpty();
        next = rows.scan(TreeTables.INODES, from, null, 1)) {
      long id = next.get(0).key().parse().number();
      Key key = new Branch(id).key();
      if (rows.get(BranchRecord.TABLE, key) == null && rows.get(BranchRecord.DOOMED, key) == null) {
        new BranchRecovery(rows).guess(id).ifPresent(this::report);
      }
      from = new Branch(id + 1).key();
    }
  }

  private void report(BranchRecord guess) {
    findings.add(
        Fault.MISSING_INODE,
        "the branch with the id " + guess.id() + " has no record",
        List.of(),
        () ->
            live.store()
                .update(transaction -> transaction.put(BranchRecord.TABLE, guess.key(), guess)));
  }
}
