package io.vaultfs.check;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeTables;
import java.util.Objects;
import java.util.Optional;

/**
 * Mends the live tree. The vault may have changed since a fault was found, so each repair looks
 * again within its transaction.
 */
final class TreeRepairs {
  private static final Link SHELTER = new Link(Ino.ROOT, Name.of("lost+found"));

  private final LiveTree live;
  private final InodeMemory memory;

  TreeRepairs(LiveTree live) {
    this.live = live;
    this.memory = new InodeMemory(live.store().committed(), live.branch());
  }

  void raise(Counter counter, long least) {
    live.store()
        .update(
            transaction ->
                transaction.put(
                    Counter.TABLE,
                    counter.key(),
                    Math.max(least, counter.get(transaction.salvaging((table, key) -> {})))));
  }

  void addToCount(long difference) {
    live.store().update(transaction -> TreeTables.INODE_COUNT.add(transaction, difference));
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
            Key key = TreeTables.inodeKey(tree.branch(), ino);
            RepairLog.note(live.store(), tree.transaction(), TreeTables.INODES, key);
            inode.ifPresent(found -> tree.revive(ino, found));
            live.announce(tree, ino);
          }
        });
  }

  void dropDangling(Key entry, Ino ino) {
    live.update(
        tree -> {
          Link link = TreeTables.linkOfDentry(entry);
          if (tree.find(ino) == null
              && Objects.equals(tree.rows().get(TreeTables.DENTRIES, entry), ino.value())) {
            tree.deleteRow(TreeTables.DENTRIES, entry);
            tree.deleteRow(TreeTables.PARENTS, TreeTables.parentKey(tree.branch(), ino, link));
            live.announce(tree, link);
          }
        });
  }

  /** No operation can make or mend such an entry. Its inode gets its name back, or is a stray. */
  void dropMisplaced(Key entry) {
    live.update(tree -> tree.deleteRow(TreeTables.DENTRIES, entry));
  }

  /** Makes an entry and its record in the index of parents agree, keeping the name if it can. */
  void reconcile(Link link, Ino ino) {
    live.update(
        tree -> {
          Ino named = tree.lookup(link);
          Key parent = TreeTables.parentKey(tree.branch(), ino, link);
          Inode directory = tree.find(link.directory());
          boolean canHaveIt =
              named == null
                  && tree.rows().get(TreeTables.PARENTS, parent) != null
                  && tree.find(ino) != null
                  && !ino.equals(Ino.ROOT)
                  && directory != null
                  && directory.isDirectory();
          if (ino.equals(named) || canHaveIt) {
            tree.addEntry(link, ino);
          } else {
            tree.deleteRow(TreeTables.PARENTS, parent);
          }
          live.announce(tree, link);
        });
  }

  void keepOneName(Ino directory) {
    live.update(
        tree ->
            tree.links(directory).stream().skip(1).forEach(link -> unlink(tree, link, directory)));
  }

  private void unlink(TreeEditor tree, Link link, Ino ino) {
    tree.removeEntry(link, ino);
    live.announce(tree, link);
  }

  static VaultPath shelterOf(Ino ino) {
    return VaultPath.ROOT.resolve(SHELTER.name()).resolve(Name.of("#" + ino.value()));
  }

  void shelter(Ino ino) {
    live.update(
        tree -> {
          boolean orphan =
              tree.rows().get(TreeTables.ORPHANS, TreeTables.inodeKey(tree.branch(), ino)) != null;
          Inode inode = tree.find(ino);
          if (inode != null
              && !(orphan && inode.links() == 0)
              && (tree.firstLink(ino) == null || TreeCheck.isInsideItself(tree, ino))) {
            tree.links(ino).forEach(link -> unlink(tree, link, ino));
            Link place = vacant(tree, new Link(shelter(tree), shelterOf(ino).name()));
            tree.addEntry(place, ino);
            live.announce(tree, place);
          }
        });
  }

  private Ino shelter(TreeEditor tree) {
    Ino existing = tree.lookup(SHELTER);
    if (existing != null && tree.inode(existing).isDirectory()) {
      return existing;
    }
    Link link = vacant(tree, SHELTER);
    live.announce(tree, link);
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
            live.announce(tree, ino);
          }
        });
  }

  /** Whether an inode has the tag that a key of the index gives it. */
  static boolean isCalledFor(Tree tree, Key tagKey) {
    Ino ino = TagIndex.inoOf(tagKey);
    Inode inode = tree.find(ino);
    return inode != null && TagIndex.keys(tree.branch(), ino, inode.xattrs()).contains(tagKey);
  }

  void reindexTag(Key key) {
    live.update(
        tree -> {
          if (isCalledFor(tree, key)) {
            tree.putRow(TagIndex.TABLE, key, true);
          } else {
            tree.deleteRow(TagIndex.TABLE, key);
          }
        });
  }
}
