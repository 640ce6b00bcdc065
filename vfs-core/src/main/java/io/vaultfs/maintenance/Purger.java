package io.vaultfs.maintenance;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Branches;
import io.vaultfs.history.Chains;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.History;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.source.SourceRegistry;
import io.vaultfs.store.Deletions;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Store;
import io.vaultfs.support.LongSet;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Coordination;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.PastEditor;
import io.vaultfs.tree.Tree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Removes every record of a path. Collecting and compacting afterwards removes the bytes. */
final class Purger {
  private static final int NAMES_PER_TRANSACTION = 256;

  private final Store store;
  private final Coordination coordination;
  private final LiveTree live;
  private final History history;
  private final DerivedData derived;

  Purger(Store store, Coordination coordination, OpenBranch main, DerivedData derived) {
    this.store = store;
    this.coordination = coordination;
    this.live = main.tree();
    this.history = main.history();
    this.derived = derived;
  }

  Purged purge(VaultPath path, boolean dryRun) {
    if (path.isRoot()) {
      throw new VfsException(
          Reason.INVALID,
          "the root cannot be purged; unmount and delete the vault's folder instead");
    }
    store.sync();
    if (!dryRun) {
      history.branches().clearDeleted();
    }
    PurgeJournal journal = new PurgeJournal(store, path);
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
          store.sync();
          deleteHistory(scope);
          coordination.purged();
          journal.recordsAreGone();
          return purged;
        });
  }

  /** Call it once the bytes are gone too. Until then the path can be purged again. */
  void finish(VaultPath path) {
    new PurgeJournal(store, path).finish();
  }

  private boolean isOpenElsewhere(PurgeScope scope) {
    return coordination.pollOpenInodes(live.branch()).stream()
        .anyMatch(ino -> scope.leaves(ino) && !live.open().isInUse(ino));
  }

  /** A branch reads what it has not changed from the very records that would go. */
  private void checkNoBranchHasIt(VaultPath path, PurgeScope scope) {
    for (BranchRecord branch : Branches.list(store.present())) {
      LiveTree own = history.branches().branch(branch.id()).tree();
      for (Tree tree : List.of(own.present(), own.asOf(branch.base()), own.asOf(branch.merged()))) {
        if (tree.lookup(path) != null
            || scope.inodes.stream().anyMatch(ino -> tree.find(ino) != null)
            || scope.unlinked.stream()
                .anyMatch(each -> each.ino().equals(tree.lookup(each.link())))) {
          throw branchHasIt(branch, path);
        }
      }
      if (hasAnyVersion(new Tree(store.present(), new Branch(branch.id())), scope.versions)) {
        throw branchHasIt(branch, path);
      }
    }
  }

  /** Whether one of a branch's own files, live or deleted, has one of these versions. */
  private static boolean hasAnyVersion(Tree own, Set<Long> versions) {
    LongSet seen = new LongSet();
    Consumer<Inode> walk =
        inode ->
            Chains.walk(
                own.rows(),
                inode.isFile() ? inode.historyRef().id() : 0,
                version -> seen.add(version.id()));
    own.inodes().forEach(row -> walk.accept(row.inode()));
    FormerEntry.of(own).forEach(row -> walk.accept(row.value().inode()));
    return versions.stream().anyMatch(seen::contains);
  }

  private static VfsException branchHasIt(BranchRecord branch, VaultPath path) {
    return new VfsException(
        Reason.BUSY,
        "the branch '" + branch.name() + "' has or had " + path + " too; delete the branch first");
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
        : inode.historyRef().id() <= scope.lastVersion;
  }

  private static VfsException changedMeanwhile(VaultPath path) {
    return new VfsException(
        Reason.BUSY, path + " was changed meanwhile, and is not purged whole; purge it again");
  }

  private void deleteHistory(PurgeScope scope) {
    Deletions deletions = new Deletions(store, false);
    PastEditor past = new PastEditor(store.committed(), live.branch());
    scope.unlinked.forEach(entry -> past.eraseName(entry.link(), entry.ino(), deletions));
    scope.versions.forEach(id -> deletions.add(transaction -> Chains.delete(transaction, id)));
    // These go whole, as any of them may have one of the names.
    history.changeLog().prune(time -> true, deletions);
    Receipts.forgetOutputs(store.committed(), deletions);
    SourceRegistry.forgetFiles(store.committed(), scope::leaves, deletions);
    past.eraseTags(scope.inodes, deletions);
    scope.formerEntries.forEach(
        key -> deletions.add(transaction -> FormerEntry.delete(transaction, key)));
    for (Ino ino : scope.inodes) {
      deletions.add(
          past.erase(ino, above -> scope.isDirectory(ino) && !scope.inodes.contains(above)));
    }
    deletions.commit();
    history.branches().forgetDeletedFolders();
  }
}
