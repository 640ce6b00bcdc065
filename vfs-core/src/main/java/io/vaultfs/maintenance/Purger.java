package io.vaultfs.maintenance;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Branches;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.History;
import io.vaultfs.history.Vacancy;
import io.vaultfs.history.Version;
import io.vaultfs.source.Source;
import io.vaultfs.source.Synced;
import io.vaultfs.store.Commit;
import io.vaultfs.store.ForeignChange;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Receipt;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeTables;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Removes every record of a path. Collecting and compacting afterwards removes the bytes. */
final class Purger {
  private static final int NAMES_PER_TRANSACTION = 256;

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
    PurgeJournal journal = new PurgeJournal(live.store(), path);
    PurgeScope scope = new PurgeScope(live, history, path, journal);
    if (scope.isEmpty() && !journal.isUnfinished()) {
      throw History.unknown(path);
    }
    Set<Ino> leaving = scope.leaving();
    if (leaving.stream().anyMatch(live.open()::isOpen) || (!dryRun && isOpenElsewhere(scope))) {
      throw new VfsException(
          Reason.BUSY, "a program has " + path + " or a file in it open; close it and purge again");
    }
    checkNoBranchHasIt(path, scope);
    Purged purged = scope.describe();
    if (dryRun) {
      return purged;
    }
    return derived.without(
        () -> {
          journal.begin(scope.inodes, scope.versions);
          eraseNames(path, scope);
          for (Ino ino : leaving) {
            live.update(
                tree -> {
                  live.open().reclaim(tree, ino);
                  if (tree.firstLink(ino) != null) {
                    throw changedMeanwhile(path);
                  }
                });
          }
          live.store().sync();
          deleteHistory(scope);
          if (live.cluster().isPresent()) {
            live.store().update(Purger::tellOtherHosts);
          }
          journal.recordsAreGone();
          return purged;
        });
  }

  /** Call it once the bytes are gone too. Until then the path can be purged again. */
  void finish(VaultPath path) {
    new PurgeJournal(live.store(), path).finish();
  }

  private boolean isOpenElsewhere(PurgeScope scope) {
    return live.cluster().stream()
        .flatMap(cluster -> cluster.rollCall().hold().inodes().stream())
        .filter(key -> key.startsWith(live.branch().key()))
        .map(TreeTables::inoOf)
        .anyMatch(ino -> scope.leaves(ino) && !live.open().isInUse(ino));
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
    for (BranchRecord branch : Branches.list(history.live().store().present())) {
      LiveTree own = history.branches().open(branch.id()).live();
      for (Tree tree : List.of(own.present(), own.asOf(branch.base()), own.asOf(branch.merged()))) {
        if (tree.lookup(path) != null
            || scope.inodes.stream().anyMatch(ino -> tree.find(ino) != null)
            || scope.unlinked.stream()
                .anyMatch(each -> each.ino().equals(tree.lookup(each.link())))) {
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

  /**
   * Programs go on working meanwhile, so each transaction checks that its names are still there.
   */
  private void eraseNames(VaultPath path, PurgeScope scope) {
    List<Link> links = new ArrayList<>(scope.names.links.keySet());
    Collections.reverse(links);
    for (int from = 0; from < links.size(); from += NAMES_PER_TRANSACTION) {
      List<Link> part = links.subList(from, Math.min(links.size(), from + NAMES_PER_TRANSACTION));
      live.update(
          tree -> {
            Set<Ino> inside = new HashSet<>();
            Ino parent = tree.lookup(path.parent());
            if (!links.get(links.size() - 1).directory().equals(parent)) {
              throw changedMeanwhile(path);
            }
            inside.add(parent);
            for (Link link : part) {
              if (!isUnchanged(tree, link, scope, inside)) {
                throw changedMeanwhile(path);
              }
              Ino ino = requireNonNull(tree.lookup(link));
              live.namespace().erase(tree, link, ino);
              live.announce(tree, link);
              live.announce(tree, ino);
            }
          });
    }
  }

  /** {@code inside} remembers the folders that are known to be in their place. */
  private static boolean isUnchanged(Tree tree, Link link, PurgeScope scope, Set<Ino> inside) {
    Ino ino = tree.lookup(link);
    if (ino == null || !ino.equals(scope.names.links.get(link))) {
      return false;
    }
    for (Ino folder = link.directory(); inside.add(folder); ) {
      Link above = tree.firstLink(folder);
      if (above == null || !folder.equals(scope.names.links.get(above))) {
        return false;
      }
      folder = above.directory();
    }
    Inode inode = tree.inode(ino);
    return inode.isDirectory()
        ? tree.children(ino, 0, 1).isEmpty()
        : inode.lineage().id() <= scope.lastVersion;
  }

  private static VfsException changedMeanwhile(VaultPath path) {
    return new VfsException(
        Reason.BUSY, path + " was changed meanwhile, and is not purged whole; purge it again");
  }

  /**
   * Each inode goes in one transaction with its entries, so no past tree is left with half of it.
   */
  private void deleteHistory(PurgeScope scope) {
    Deletions deletions = new Deletions(live.store(), false);
    scope.unlinked.forEach(entry -> deletePastEntry(entry, deletions));
    scope.versions.forEach(id -> deletions.delete(Version.TABLE, Version.key(id)));
    deleteMentions(scope, deletions);
    scope.vacancies.forEach(key -> deletions.delete(Vacancy.TABLE, key));
    Rows rows = live.store().committed();
    for (Ino ino : scope.inodes) {
      List<Key> keys = new ArrayList<>();
      List<Consumer<Transaction>> recounts = new ArrayList<>();
      for (Table<?> table : List.of(TreeTables.INODES, TreeTables.DENTRIES, TreeTables.PARENTS)) {
        Key prefix = table.historyPrefix().append(TreeTables.inodeKey(live.branch(), ino));
        for (Row<PastRecord> row : rows.all(PastRecord.TABLE, prefix)) {
          keys.add(row.key());
          counterpart(table, row).ifPresent(keys::add);
          if (table.equals(TreeTables.PARENTS) && scope.isDirectory(ino)) {
            Ino above =
                TreeTables.linkOfParent(PastRecord.originalKey(table, row.key())).directory();
            if (!scope.inodes.contains(above)) {
              recounts.add(transaction -> dropLink(transaction, above, row.value()));
            }
          }
        }
      }
      deletions.add(
          transaction -> {
            keys.forEach(key -> transaction.delete(PastRecord.TABLE, key));
            recounts.forEach(recount -> recount.accept(transaction));
          });
    }
    deletions.commit();
    history.recorder().rearranged();
  }

  /**
   * The log of changes, the sources' errors and the receipts' answers go whole, as any of them may
   * have one of its names. A source that still has the file brings it in again.
   */
  private void deleteMentions(PurgeScope scope, Deletions deletions) {
    history.changeLog().forEachUpTo(Instant.MAX, key -> deletions.delete(ChangeLog.TABLE, key));
    deletions.add(Source::forgetErrors);
    for (Row<Receipt> row : live.store().committed().all(Receipt.TABLE, Key.EMPTY)) {
      deletions.add(
          transaction -> transaction.put(Receipt.TABLE, row.key(), row.value().withoutOutput()));
    }
    for (Row<PastRecord> row :
        live.store().committed().all(PastRecord.TABLE, TagIndex.TABLE.historyPrefix())) {
      if (scope.inodes.contains(
          TagIndex.inoOf(PastRecord.originalKey(TagIndex.TABLE, row.key())))) {
        deletions.delete(PastRecord.TABLE, row.key());
      }
    }
    for (Row<Synced> row : live.store().committed().all(Synced.TABLE, Key.EMPTY)) {
      if (scope.leaves(row.value().ino())) {
        deletions.delete(Synced.TABLE, row.key());
      }
    }
  }

  /** Takes the name out of past trees even where its file lives on under another. */
  private void deletePastEntry(PurgeEntries.Entry entry, Deletions deletions) {
    Table<Long> entries = TreeTables.DENTRIES;
    Key prefix = entries.historyPrefix().append(TreeTables.dentryKey(live.branch(), entry.link()));
    for (Row<PastRecord> row : live.store().committed().all(PastRecord.TABLE, prefix)) {
      if (entries.decode(row.value().stored()) == entry.ino().value()) {
        Key parent = counterpart(entries, row).orElseThrow();
        deletions.add(
            transaction -> {
              if (transaction.get(PastRecord.TABLE, row.key()) != null) {
                dropLink(transaction, entry.ino(), row.value());
              }
              transaction.delete(PastRecord.TABLE, row.key());
              transaction.delete(PastRecord.TABLE, parent);
            });
      }
    }
  }

  /** Counts one link less while a name lasted, so that a branch from those states is sound. */
  private void dropLink(Transaction transaction, Ino ino, PastRecord name) {
    Table<Inode> inodes = TreeTables.INODES;
    Key key = TreeTables.inodeKey(live.branch(), ino);
    Key newest = PastRecord.key(inodes, key, name.died() - 1);
    Key end = PastRecord.key(inodes, key, name.born()).next();
    for (Row<PastRecord> row : transaction.range(PastRecord.TABLE, newest, end)) {
      PastRecord was = row.value();
      Inode inode = inodes.decode(was.stored());
      Inode lowered = inode.withLinks(Math.max(inode.isDirectory() ? 2 : 0, inode.links() - 1));
      transaction.put(
          PastRecord.TABLE,
          row.key(),
          new PastRecord(was.died(), inodes.encode(lowered, new Commit(was.born()))));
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
