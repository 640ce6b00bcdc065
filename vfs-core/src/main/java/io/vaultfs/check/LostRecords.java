package io.vaultfs.check;

import io.vaultfs.fs.Ino;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Version;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.support.LongSet;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeTables;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds versions and branches whose record has vanished. What hangs on them is sound, but the next
 * pruning would take it for unused.
 */
record LostRecords(LiveTree live, Rows rows, Findings findings) {
  private record Save(Ino author, long number) {}

  /** Pruning takes the oldest versions, so it leaves no gap between two of one file. */
  void findVersions(Runnable onRecord) {
    LongSet present = new LongSet();
    LongSet followed = new LongSet();
    Map<Save, Long> gapAfter = new HashMap<>();
    for (Row<Version> row : rows.all(Version.TABLE, Key.EMPTY)) {
      onRecord.run();
      Version version = row.value();
      present.add(version.id());
      followed.add(version.previous());
      if (version.number() > 2
          && version.previous() != 0
          && !present.contains(version.previous())) {
        gapAfter.put(new Save(version.author(), version.number() - 2), version.previous());
      }
    }
    for (Row<Version> row :
        gapAfter.isEmpty() ? List.<Row<Version>>of() : rows.all(Version.TABLE, Key.EMPTY)) {
      Version end = row.value();
      Long lost = gapAfter.get(new Save(end.author(), end.number()));
      if (lost != null && !end.merged() && !followed.contains(end.id())) {
        new VersionBridge(rows, live.branch())
            .over(Version.key(lost))
            .ifPresent(
                join ->
                    findings.add(
                        Fault.DAMAGED_RECORD,
                        "the record of the version with the id " + lost + " is lost",
                        List.of(),
                        () -> live.update(join)));
      }
    }
  }

  void findBranches() {
    Key from = new Branch(1).key();
    for (List<Row<Inode>> next = rows.scan(TreeTables.INODES, from, null, 1);
        !next.isEmpty();
        next = rows.scan(TreeTables.INODES, from, null, 1)) {
      long id = next.get(0).key().parse().number();
      Key key = new Branch(id).key();
      if (rows.get(BranchRecord.TABLE, key) == null && rows.get(BranchRecord.DOOMED, key) == null) {
        new BranchRecovery(rows).guess(id).ifPresent(this::reportBranch);
      }
      from = new Branch(id + 1).key();
    }
  }

  private void reportBranch(BranchRecord guess) {
    findings.add(
        Fault.MISSING_INODE,
        "the branch with the id " + guess.id() + " has no record",
        List.of(),
        () ->
            live.store()
                .update(transaction -> transaction.put(BranchRecord.TABLE, guess.key(), guess)));
  }
}
