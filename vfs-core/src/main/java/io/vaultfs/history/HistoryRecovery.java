package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.InodeRow;
import io.vaultfs.tree.TreeEditor;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Makes up for lost records on which history hangs, since the next pruning would take that history
 * for unused.
 *
 * @param rows what can be read of the backend
 */
public record HistoryRecovery(StorageReader backend, Rows rows, Instant now) {
  /** The change to make once a damaged record has been deleted, if there is one. */
  public Optional<Consumer<TreeEditor>> makeUpFor(Table<?> table, Key key) {
    if (table.equals(Version.TABLE)) {
      return new VersionBridge(rows, Branch.MAIN).over(key);
    } else if (table.equals(Snapshots.TABLE)) {
      return putting(Snapshots.TABLE, key, remainsOfSnapshot(key));
    } else if (table.equals(BranchRecord.TABLE)) {
      return putting(
          BranchRecord.TABLE,
          key,
          Optional.ofNullable(backend.get(table.name(), key.bytes()))
              .flatMap(stored -> new BranchRecovery(rows).from(key, stored)));
    } else if (table.equals(FormerEntry.TABLE)) {
      return putting(FormerEntry.TABLE, key, new FormerEntryRecovery(rows, now).at(key));
    } else if (InodeRow.areIn(table)) {
      return changedOnBranch(key).map(inode -> new InodeRow(key, inode)::put);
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
  private Optional<Inode> changedOnBranch(Key key) {
    try {
      Branch branch = new Branch(key.parse().number());
      Ino ino = Branch.inoOf(key);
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
  private Optional<Snapshot> remainsOfSnapshot(Key key) {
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

  /** The branches whose record has vanished, each with a guess at it. */
  public static List<BranchRecord> lostBranches(Rows rows) {
    List<BranchRecord> guesses = new ArrayList<>();
    for (Optional<Branch> next = Branch.MAIN.nextWithInodes(rows);
        next.isPresent();
        next = next.get().nextWithInodes(rows)) {
      long id = next.get().id();
      if (rows.get(BranchRecord.TABLE, next.get().key()) == null && !Branches.isDeleted(rows, id)) {
        new BranchRecovery(rows).guess(id).ifPresent(guesses::add);
      }
    }
    return guesses;
  }

  public static void restore(Transaction transaction, BranchRecord lost) {
    transaction.put(BranchRecord.TABLE, lost.key(), lost);
  }
}
