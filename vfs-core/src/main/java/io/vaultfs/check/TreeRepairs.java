package io.vaultfs.check;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.HistoryRecovery;
import io.vaultfs.history.InodeMemory;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.tree.EntryRow;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Mends the live tree. The vault may have changed since a fault was found, so each repair looks
 * again within its transaction.
 */
final class TreeRepairs {
  private static final Link SHELTER = new Link(Ino.ROOT, Name.of("lost+found"));

  private final Store store;
  private final LiveTree live;
  private final InodeMemory memory;

  TreeRepairs(Store store, LiveTree live) {
    this.store = store;
    this.live = live;
    this.memory = new InodeMemory(store.committed(), live.branch());
  }

  void raise(Counter counter, long least) {
    store.update(
        transaction ->
            counter.put(transaction, Math.max(least, counter.get(transaction.readable()))));
  }

  /** Removes a record that cannot be read, and ties on again the history that hung on it. */
  void dropDamaged(StorageReader backend, Table<?> table, Key key) {
    Rows rows = Schema.checked(backend, (same, sameKey) -> {});
    Optional<Consumer<TreeEditor>> makeUp =
        new HistoryRecovery(backend, rows, store.now()).makeUpFor(table, key);
    live.update(
        tree -> {
          Transaction transaction = tree.transaction();
          // A record that has been written anew since the check is left alone.
          if (!store.uncommittedKeys(table).contains(key) && rows.get(table, key) == null) {
            transaction.delete(table, key);
            RepairLog.note(store, transaction, table, key);
            makeUp.ifPresent(change -> change.accept(tree));
          } else {
            // A counter that was mended at the opening is stored by any commit.
            transaction.note(key);
          }
        });
  }

  void addToCount(long difference) {
    store.update(transaction -> Tree.INODE_COUNT.add(transaction, difference));
  }

  /** Brings an inode back as history last saw it. */
  void revive(Ino ino) {
    Optional<Inode> remembered = memory.recall(ino);
    live.update(
        tree -> {
          boolean isFolder = ino.equals(Ino.ROOT) || !tree.children(ino, 0, 1).isEmpty();
          Optional<Inode> inode =
              isFolder ? Optional.of(memory.recallFolder(ino, tree, tree.now())) : remembered;
          if (tree.find(ino) == null) {
            RepairLog.note(store, tree.transaction(), Schema.INODES, tree.branch().keyOf(ino));
            inode.ifPresent(found -> tree.revive(ino, found));
          }
        });
  }

  void dropDangling(EntryRow entry) {
    live.update(
        tree -> {
          if (tree.find(entry.ino()) == null && entry.isUnchanged(tree)) {
            entry.dropEntry(tree);
            entry.dropParent(tree);
          }
        });
  }

  /** No operation can make or mend such an entry. Its inode gets its name back, or is a stray. */
  void dropMisplaced(EntryRow entry) {
    live.update(entry::dropEntry);
  }

  /** Makes an entry and its record in the index of parents agree, keeping the name if it can. */
  void reconcile(EntryRow entry) {
    Link link = entry.link();
    Ino ino = entry.ino();
    live.update(
        tree -> {
          Ino named = tree.lookup(link);

          Inode directory = tree.find(link.directory());
          boolean canHaveIt =
              named == null
                  && entry.hasParent(tree)
                  && tree.find(ino) != null
                  && !ino.equals(Ino.ROOT)
                  && directory != null
                  && directory.isDirectory();
          if (ino.equals(named) || canHaveIt) {
            tree.addEntry(link, ino);
          } else {
            entry.dropParent(tree);
          }
        });
  }

  void keepOneName(Ino directory) {
    live.update(
        tree ->
            tree.links(directory).stream()
                .skip(1)
                .forEach(link -> tree.removeEntry(link, directory)));
  }

  static VaultPath shelterOf(Ino ino) {
    return VaultPath.ROOT.resolve(SHELTER.name()).resolve(Name.of("#" + ino.value()));
  }

  void shelter(Ino ino) {
    live.update(
        tree -> {
          boolean orphan = tree.isOrphan(ino);
          Inode inode = tree.find(ino);
          if (inode != null
              && !(orphan && inode.links() == 0)
              && (tree.firstLink(ino) == null || TreeCheck.isInsideItself(tree, ino))) {
            tree.links(ino).forEach(link -> tree.removeEntry(link, ino));
            Link place = vacant(tree, new Link(shelter(tree), shelterOf(ino).name()));
            tree.addEntry(place, ino);
          }
        });
  }

  private Ino shelter(TreeEditor tree) {
    Ino existing = tree.lookup(SHELTER);
    if (existing != null && tree.inode(existing).isDirectory()) {
      return existing;
    }
    Link link = vacant(tree, SHELTER);
    return live.namespace()
        .create(tree, link, NewFile.directory(tree.inode(Ino.ROOT).access().withMode(0700)));
  }

  private static Link vacant(Tree tree, Link wanted) {
    Link link = wanted;
    for (int number = 2; tree.lookup(link) != null; number++) {
      link = new Link(wanted.directory(), wanted.name().marked(" (" + number + ")"));
    }
    return link;
  }

  void recount(Ino ino) {
    live.update(
        tree -> {
          Inode inode = tree.find(ino);
          int[] links = {tree.links(ino).size()};
          if (inode != null && (links[0] > 0 || ino.equals(Ino.ROOT))) {
            if (inode.isDirectory()) {
              links[0] = 2;
              tree.forEachChild(
                  ino, child -> links[0] += tree.inode(child.ino()).isDirectory() ? 1 : 0);
            }
            tree.put(ino, inode.withLinks(links[0]));
          }
        });
  }

  void reindexTag(Key key) {
    live.update(tree -> TagIndex.repair(tree, key));
  }
}
