package io.vaultfs.check;

import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Version;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeEditor;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Removes records that cannot be read. Where history hangs on one, it first ties that history on
 * again, since the next pruning would take it for unused.
 */
record RecordRepairs(LiveTree live, StorageBackend backend) {
  void mend(Table<?> table, Key key) {
    Rows rows = new Salvage(backend, (same, sameKey) -> {});
    Optional<Consumer<TreeEditor>> relink =
        table.equals(Version.TABLE)
            ? new VersionBridge(rows, live.branch()).over(key)
            : Optional.empty();
    Optional<Snapshot> snapshot =
        table.equals(Snapshots.TABLE) ? remainsOfSnapshot(rows, key) : Optional.empty();
    Optional<BranchRecord> branch =
        Optional.ofNullable(
                table.equals(BranchRecord.TABLE) ? backend.get(table.name(), key.bytes()) : null)
            .flatMap(stored -> new BranchRecovery(rows).from(key, stored));
    live.update(
        tree -> {
          Transaction transaction = tree.transaction();
          // A record that has been written anew since the check is left alone.
          if (!live.store().uncommittedKeys(table).contains(key) && rows.get(table, key) == null) {
            transaction.delete(table, key);
            relink.ifPresent(change -> change.accept(tree));
            snapshot.ifPresent(found -> Snapshots.put(transaction, found));
            branch.ifPresent(found -> transaction.put(BranchRecord.TABLE, key, found));
          } else {
            // A counter that was mended at the opening is stored by any commit.
            transaction.note(key);
          }
        });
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
