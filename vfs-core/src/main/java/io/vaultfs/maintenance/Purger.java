package io.vaultfs.maintenance;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.History;
import io.vaultfs.history.Vacancy;
import io.vaultfs.history.Version;
import io.vaultfs.source.Synced;
import io.vaultfs.store.ForeignChange;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Receipt;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeTables;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;

/** Removes every record of a path. Collecting and compacting afterwards removes the bytes. */
final class Purger {
  private final LiveTree live;
  private final History history;

  private final DerivedData derived;

  Purger(LiveTree live, History history, DerivedData derived) {
    this.derived = derived;
    this.live = live;
    this.history = history;
  }

  Purged purge(VaultPath path, boolean dryRun) {
    if (path.isRoot()) {
      throw new VfsException(
          Reason.INVALID,
          "the root cannot be purged; unmount and delete the vault's folder instead");
    }
    live.store().sync();
    if (!dryRun) {
      new BranchSweeper(live.store()).run();
    }
    PurgeScope scope = new PurgeScope(live, history, path);
    if (scope.isEmpty()) {
      throw History.unknown(path);
    }
    if (scope.inodes.stream().anyMatch(live.open()::isOpen)
        || (!dryRun && isOpenElsewhere(scope))) {
      throw new VfsException(
          Reason.BUSY, "a program has " + path + " or a file in it open; close it and purge again");
    }
    checkNoBranchHasIt(path, scope);
    Purged purged = new Purged(scope.inodes.size(), scope.saves(), List.copyOf(scope.survivors));
    if (dryRun) {
      return purged;
    }
    return derived.without(
        () -> {
          scope.links.forEach(link -> live.update(tree -> erase(tree, link, scope)));
          scope.inodes.forEach(ino -> live.update(tree -> live.open().reclaim(tree, ino)));
          live.store().sync();
          deleteHistory(scope);
          if (live.cluster().isPresent()) {
            live.store().update(Purger::tellOtherHosts);
          }
          return purged;
        });
  }

  private boolean isOpenElsewhere(PurgeScope scope) {
    return live.cluster().stream()
        .flatMap(cluster -> cluster.rollCall().hold().inodes().stream())
        .filter(key -> key.startsWith(live.branch().key()))
        .map(TreeTables::inoOf)
        .anyMatch(ino -> scope.inodes.contains(ino) && !live.open().isInUse(ino));
  }

  /** The journal has the names too. */
  private static void tellOtherHosts(Transaction transaction) {
    transaction
        .all(ForeignChange.JOURNAL, Key.EMPTY)
        .forEach(row -> transaction.delete(ForeignChange.JOURNAL, row.key()));
    PurgeWatch.PURGES.add(transaction, 1);
  }

  /** A branch reads what it has not changed from the very records that would go. */
  private void checkNoBranchHasIt(VaultPath path, PurgeScope scope) {
    for (BranchRecord branch : history.branches().list()) {
      LiveTree own = history.branches().open(branch.id()).live();
      for (Tree tree : List.of(own.present(), own.asOf(branch.base()), own.asOf(branch.merged()))) {
        if (tree.lookup(path) != null
            || scope.inodes.stream().anyMatch(ino -> tree.find(ino) != null)) {
          throw new VfsException(
              Reason.BUSY,
              "the branch '"
                  + branch.name()
                  + "' has or had "
                  + path
                  + " too; delete the branch first");
        }
      }
    }
  }

  private void erase(TreeEditor tree, Link link, PurgeScope scope) {
    Ino ino = tree.lookup(link);
    if (ino != null) {
      if (tree.inode(ino).links() == 1 && !scope.inodes.contains(ino)) {
        throw new VfsException(Reason.BUSY, link.name() + " was saved meanwhile; purge again");
      }
      live.namespace().erase(tree, link, ino);
      live.announce(tree, link);
      live.announce(tree, ino);
    }
  }

  /**
   * Each inode goes in one transaction with its entries, so no past tree is left with half of it.
   */
  private void deleteHistory(PurgeScope scope) {
    Deletions deletions = new Deletions(live.store(), false);
    scope.versions.forEach(id -> deletions.delete(Version.TABLE, Version.key(id)));
    deleteMentions(scope, deletions);
    scope.vacancies.forEach(key -> deletions.delete(Vacancy.TABLE, key));
    Rows rows = live.store().committed();
    for (Ino ino : scope.inodes) {
      List<Key> keys = new ArrayList<>();
      for (Table<?> table : List.of(TreeTables.INODES, TreeTables.DENTRIES, TreeTables.PARENTS)) {
        Key prefix = table.historyPrefix().append(TreeTables.inodeKey(live.branch(), ino));
        for (Row<PastRecord> row : rows.all(PastRecord.TABLE, prefix)) {
          keys.add(row.key());
          counterpart(table, row).ifPresent(keys::add);
        }
      }
      deletions.add(transaction -> keys.forEach(key -> transaction.delete(PastRecord.TABLE, key)));
    }
    scope.pastLinks.forEach((link, commits) -> deletePastEntries(link, commits, deletions));
    deletions.commit();
    history.recorder().rearranged();
  }

  /**
   * The log of changes and the receipts go whole, as any of them may have one of its names. A
   * source that still has the file brings it in again.
   */
  private void deleteMentions(PurgeScope scope, Deletions deletions) {
    history.changeLog().forEachUpTo(Instant.MAX, key -> deletions.delete(ChangeLog.TABLE, key));
    live.store()
        .committed()
        .all(Receipt.TABLE, Key.EMPTY)
        .forEach(row -> deletions.delete(Receipt.TABLE, row.key()));
    for (Row<PastRecord> row :
        live.store().committed().all(PastRecord.TABLE, TagIndex.TABLE.historyPrefix())) {
      if (scope.inodes.contains(
          TagIndex.inoOf(PastRecord.originalKey(TagIndex.TABLE, row.key())))) {
        deletions.delete(PastRecord.TABLE, row.key());
      }
    }
    for (Row<Synced> row : live.store().committed().all(Synced.TABLE, Key.EMPTY)) {
      if (scope.inodes.contains(row.value().ino())) {
        deletions.delete(Synced.TABLE, row.key());
      }
    }
  }

  /** Takes the name out of past trees even where its file lives on under another. */
  private void deletePastEntries(Link link, NavigableSet<Long> commits, Deletions deletions) {
    Table<Long> entries = TreeTables.DENTRIES;
    Key prefix = entries.historyPrefix().append(TreeTables.dentryKey(live.branch(), link));
    for (Row<PastRecord> row : live.store().committed().all(PastRecord.TABLE, prefix)) {
      if (!commits.subSet(row.value().born(), row.value().died()).isEmpty()) {
        Key parent = counterpart(entries, row).orElseThrow();
        deletions.add(
            transaction -> {
              transaction.delete(PastRecord.TABLE, row.key());
              transaction.delete(PastRecord.TABLE, parent);
            });
      }
    }
  }

  /** An entry and its record in the parent index are written together, so they share a birth. */
  private Optional<Key> counterpart(Table<?> table, Row<PastRecord> row) {
    Key key = PastRecord.originalKey(table, row.key());
    long born = row.value().born();
    if (table.equals(TreeTables.PARENTS)) {
      Key entry = TreeTables.dentryKey(live.branch(), TreeTables.linkOfParent(key));
      return Optional.of(PastRecord.key(TreeTables.DENTRIES, entry, born));
    }
    if (table.equals(TreeTables.DENTRIES)) {
      Ino child = new Ino(TreeTables.DENTRIES.decode(row.value().stored()));
      Key parent = TreeTables.parentKey(live.branch(), child, TreeTables.linkOfDentry(key));
      return Optional.of(PastRecord.key(TreeTables.PARENTS, parent, born));
    }
    return Optional.empty();
  }
}
