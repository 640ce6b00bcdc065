package io.vaultfs.check;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Vacancy;
import io.vaultfs.history.Version;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeTables;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Removes records that cannot be read. Where history hangs on one, it first ties that history on
 * again, since the next pruning would take it for unused.
 */
record RecordRepairs(LiveTree live, StorageBackend backend) {
  void mend(Table<?> table, Key key) {
    Rows rows = new Salvage(backend, (same, sameKey) -> {});
    Optional<Consumer<TreeEditor>> makeUp = makeUpFor(table, key, rows);
    live.update(
        tree -> {
          Transaction transaction = tree.transaction();
          // A record that has been written anew since the check is left alone.
          if (!live.store().uncommittedKeys(table).contains(key) && rows.get(table, key) == null) {
            transaction.delete(table, key);
            RepairLog.note(live.store(), transaction, table, key);
            makeUp.ifPresent(change -> change.accept(tree));
          } else {
            // A counter that was mended at the opening is stored by any commit.
            transaction.note(key);
          }
        });
  }

  private Optional<Consumer<TreeEditor>> makeUpFor(Table<?> table, Key key, Rows rows) {
    if (table.equals(Version.TABLE)) {
      return new VersionBridge(rows, live.branch()).over(key);
    } else if (table.equals(Snapshots.TABLE)) {
      return putting(Snapshots.TABLE, key, remainsOfSnapshot(rows, key));
    } else if (table.equals(BranchRecord.TABLE)) {
      return putting(
          BranchRecord.TABLE,
          key,
          Optional.ofNullable(backend.get(table.name(), key.bytes()))
              .flatMap(stored -> new BranchRecovery(rows).from(key, stored)));
    } else if (table.equals(Vacancy.TABLE)) {
      return putting(Vacancy.TABLE, key, new VacancyRecovery(rows, live.store().now()).at(key));
    } else if (table.equals(TreeTables.INODES)) {
      return putting(TreeTables.INODES, key, changedOnBranch(rows, key));
    } else if (table.equals(Timeline.CHANGED)) {
      return putting(Timeline.CHANGED, key, Optional.of(Timeline.allChanged()));
    }
    return Optional.empty();
  }

  private static <V> Optional<Consumer<TreeEditor>> putting(
      Table<V> table, Key key, Optional<V> value) {
    return value.map(found -> tree -> tree.transaction().put(table, key, found));
  }

  /** Without a record of its own, a branch would show the file as it was at the fork. */
  private static Optional<Inode> changedOnBranch(Rows rows, Key key) {
    try {
      Branch branch = new Branch(key.parse().number());
      Ino ino = TreeTables.inoOf(key);
      return Optional.ofNullable(rows.get(BranchRecord.TABLE, branch.key()))
          .flatMap(
              fork ->
                  new InodeMemory(rows, branch)
                      .recall(ino)
                      .filter(inode -> inode.times().changed().isAfter(fork.time())));
    } catch (VfsException damagedKey) {
      return Optional.empty();
    }
  }

  /**
   * The name is in the key too, so the commit can be found even if what stands around it is
   * damaged.
   */
  private Optional<Snapshot> remainsOfSnapshot(Rows rows, Key key) {
    byte[] stored = backend.get(Snapshots.TABLE.name(), key.bytes());
    try {
      Name name = Name.of(key.parse().text());
      return Optional.ofNullable(stored)
          .map(bytes -> Snapshots.commitIn(name, bytes))
          .flatMap(
              commit ->
                  Optional.ofNullable(rows.get(Timeline.MOMENTS, commit.key()))
                      .map(time -> new Snapshot(name, commit, time)));
    } catch (VfsException nothingLeft) {
      return Optional.empty();
    }
  }
}
