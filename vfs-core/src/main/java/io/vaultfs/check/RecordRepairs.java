package io.vaultfs.check;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Chains;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Vacancy;
import io.vaultfs.history.Version;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.support.LongSet;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Lineage;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Removes records that cannot be read. Where history hangs on one, it first ties that history on
 * again, since the next pruning would take it for unused.
 */
record RecordRepairs(LiveTree live, StorageBackend backend) {
  void mend(Table<?> table, Key key) {
    Rows rows = new Salvage(backend, (same, sameKey) -> {});
    Optional<Consumer<TreeEditor>> relink =
        table.equals(Version.TABLE) ? bridge(rows, key) : Optional.empty();
    Optional<Snapshot> snapshot =
        table.equals(Snapshots.TABLE) ? remainsOfSnapshot(rows, key) : Optional.empty();
    live.update(
        tree -> {
          Transaction transaction = tree.transaction();
          // A record that has been written anew since the check is left alone.
          if (!live.store().uncommittedKeys(table).contains(key) && rows.get(table, key) == null) {
            transaction.delete(table, key);
            relink.ifPresent(change -> change.accept(tree));
            snapshot.ifPresent(found -> Snapshots.put(transaction, found));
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

  /** Joins what follows a damaged version to the one before it, if that can be told. */
  private Optional<Consumer<TreeEditor>> bridge(Rows rows, Key key) {
    long damaged;
    try {
      damaged = key.parse().number();
    } catch (VfsException damagedKey) {
      return Optional.empty();
    }
    LongSet followed = new LongSet();
    List<Version> next = new ArrayList<>();
    List<Ino> holders = new ArrayList<>();
    for (Row<Version> row : rows.all(Version.TABLE, Key.EMPTY)) {
      followed.add(row.value().previous());
      if (row.value().previous() == damaged) {
        next.add(row.value());
      }
    }
    for (Row<Inode> row : rows.all(TreeTables.INODES, Key.EMPTY)) {
      if (row.value().isFile()) {
        followed.add(row.value().lineage().id());
        if (row.value().lineage().id() == damaged && row.key().startsWith(live.branch().key())) {
          holders.add(TreeTables.inoOf(row.key()));
        }
      }
    }
    rows.all(Vacancy.TABLE, Key.EMPTY)
        .forEach(
            row ->
                followed.add(
                    row.value().inode().isFile() ? row.value().inode().lineage().id() : 0));
    List<Version> ends = new ArrayList<>();
    for (Row<Version> row : rows.range(Version.TABLE, Key.EMPTY, key)) {
      Version end = row.value();
      if (!followed.contains(end.id())
          && !end.merged()
          && next.stream().allMatch(each -> each.number() == end.number() + 2)) {
        ends.add(end);
      }
    }
    // Only a chain of the same file will do: another's could show its content to the wrong people.
    Set<Ino> authors = new HashSet<>(holders);
    next.forEach(each -> authors.add(each.author()));
    Set<Access> owners = new HashSet<>();
    next.forEach(each -> owners.add(each.access()));
    holders.forEach(ino -> owners.add(new Tree(rows, live.branch()).inode(ino).access()));
    return ends.stream()
        .filter(end -> authors.contains(end.author()))
        .max(Comparator.comparingLong(Version::id))
        .or(
            () ->
                ends.stream()
                    .filter(end -> ends.size() == 1 && owners.contains(end.access()))
                    .findAny())
        .map(before -> tree -> join(tree, damaged, before, next, holders));
  }

  private static void join(
      TreeEditor tree, long damaged, Version before, List<Version> next, List<Ino> holders) {
    for (Version seen : next) {
      Version version = Chains.find(tree.rows(), seen.id());
      if (version != null) {
        tree.transaction().put(Version.TABLE, Version.key(version.id()), version.after(before));
      }
    }
    for (Ino ino : holders) {
      Inode file = tree.find(ino);
      if (file != null && file.lineage().id() == damaged) {
        tree.put(ino, file.withLineage(new Lineage(before.id(), true)));
      }
    }
  }
}
