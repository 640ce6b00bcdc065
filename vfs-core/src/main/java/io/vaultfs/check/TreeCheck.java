package io.vaultfs.check;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.StagedFolders;
import io.vaultfs.store.Key;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.EntryRow;
import io.vaultfs.tree.FolderValues;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.Tree;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Checks that inodes, entries, parents, link counts and tags agree. For one use. */
final class TreeCheck {
  private final Tree tree;
  private final Findings findings;
  private final TreeRepairs repairs;
  private final Runnable onRecord;
  private final Locator locator;
  private final Map<Ino, Integer> subfolders = new HashMap<>();
  private final FolderValues<VaultPath> folderPaths;
  private long inodes;
  private long highestIno;

  TreeCheck(Tree tree, Findings findings, TreeRepairs repairs, Progress progress) {
    this.tree = tree;
    this.folderPaths = FolderValues.paths(tree);
    this.findings = findings;
    this.repairs = repairs;
    this.onRecord = progress.counter("checking the tree");
    this.locator = Locator.everywhere(tree);
  }

  /** Returns the number of inodes. */
  long run() {
    if (tree.find(Ino.ROOT) == null) {
      missing(Ino.ROOT, List.of(Affected.at(VaultPath.ROOT, Affected.Where.LIVE)));
    }
    each(EntryRow.entries(tree), this::checkEntry);
    each(EntryRow.parents(tree), this::checkParent);
    each(tree.inodes(), row -> checkInode(row.ino(), row.inode()));
    each(TagIndex.keys(tree), this::checkTag);
    long counted = Tree.INODE_COUNT.get(tree.rows());
    if (counted != inodes && tree.branch().isMain()) {
      String detail = "there are " + inodes + " inodes, and the count says " + counted;
      findings.add(Fault.LINK_COUNT, detail, List.of(), () -> repairs.addToCount(inodes - counted));
    }
    if (Tree.LAST_INO.get(tree.rows()) < highestIno) {
      findings.add(
          Fault.WRONG_COUNTER,
          "inode numbers up to " + highestIno + " would be given out again",
          List.of(),
          () -> repairs.raise(Tree.LAST_INO, highestIno));
    }
    return inodes;
  }

  private <T> void each(Iterable<T> rows, Consumer<T> check) {
    for (T row : rows) {
      onRecord.run();
      check.accept(row);
    }
  }

  private void checkEntry(EntryRow entry) {
    Link link = entry.link();
    Ino ino = entry.ino();
    Inode directory = tree.find(link.directory());
    Inode inode = tree.find(ino);
    highestIno = Math.max(highestIno, ino.value());
    if (directory == null) {
      missing(link.directory(), List.of());
    } else if (inode == null) {
      missing(ino, at(link));
      findings.add(
          Fault.BROKEN_ENTRY,
          "the entry " + link.name() + " leads to the lost " + ino,
          at(link),
          () -> repairs.dropDangling(entry));
    } else if (!directory.isDirectory() || ino.equals(Ino.ROOT) || !entry.isInPlace(tree)) {
      findings.add(
          Fault.BROKEN_ENTRY,
          "the entry " + link.name() + " of " + ino + " is out of place",
          at(link),
          () -> repairs.dropMisplaced(entry));
    } else if (!entry.hasParent(tree)) {
      findings.add(
          Fault.BROKEN_ENTRY,
          ino + " does not know its name " + link.name(),
          at(link),
          () -> repairs.reconcile(entry));
    }
    if (inode != null && inode.isDirectory()) {
      subfolders.merge(link.directory(), 1, Integer::sum);
    }
  }

  private void missing(Ino ino, List<Affected> paths) {
    findings.add(Fault.MISSING_INODE, ino + " has no record", paths, () -> repairs.revive(ino));
  }

  private void checkParent(EntryRow entry) {
    Link link = entry.link();
    Ino ino = entry.ino();
    if (!ino.equals(tree.lookup(link))) {
      findings.add(
          Fault.BROKEN_ENTRY,
          ino + " has the name " + link.name() + ", which its folder lacks",
          at(link),
          () -> repairs.reconcile(entry));
    }
  }

  private void checkInode(Ino ino, Inode inode) {
    inodes++;
    highestIno = Math.max(highestIno, ino.value());
    List<Link> links = tree.links(ino);
    boolean orphan = tree.isOrphan(ino) || (links.isEmpty() && StagedFolders.isStaged(tree, ino));
    // A branch also sees the files that were deleted but still open when it was made.
    if (links.isEmpty() && inode.links() == 0 && (orphan || !tree.branch().isMain())) {
      return;
    }
    int expected = inode.isDirectory() ? 2 + subfolders.getOrDefault(ino, 0) : links.size();
    if (!ino.equals(Ino.ROOT)
        && (links.isEmpty()
            || (inode.isDirectory()
                && folderPaths.of(ino).isEmpty()
                && isInsideItself(tree, ino)))) {
      findings.add(
          Fault.STRAY,
          ino + " cannot be reached; its place is " + TreeRepairs.shelterOf(ino),
          List.of(),
          () -> repairs.shelter(ino));
    } else if (inode.isDirectory() && links.size() > 1) {
      findings.add(
          Fault.BROKEN_ENTRY,
          "the folder " + ino + " has " + links.size() + " names",
          paths(ino),
          () -> repairs.keepOneName(ino));
    } else if (inode.links() != expected) {
      findings.add(
          Fault.LINK_COUNT,
          ino + " has " + expected + " links, and says " + inode.links(),
          paths(ino),
          () -> repairs.recount(ino));
    }
    for (Key key : TagIndex.keys(tree.branch(), ino, inode.xattrs())) {
      if (!TagIndex.has(tree, key)) {
        findings.add(
            Fault.TAG_INDEX,
            "the tag '" + TagIndex.tagOf(key) + "' of " + ino + " is not in the index",
            paths(ino),
            () -> repairs.reindexTag(key));
      }
    }
  }

  static boolean isInsideItself(Tree tree, Ino directory) {
    Set<Ino> above = new HashSet<>();
    Link link = tree.firstLink(directory);
    while (link != null && above.add(link.directory())) {
      link = tree.firstLink(link.directory());
    }
    return above.contains(directory);
  }

  private void checkTag(Key key) {
    if (!TagIndex.isCalledFor(tree, key)) {
      Ino ino = TagIndex.inoOf(key);
      findings.add(
          Fault.TAG_INDEX,
          "the index has the tag '" + TagIndex.tagOf(key) + "' for " + ino + ", which lacks it",
          paths(ino),
          () -> repairs.reindexTag(key));
    }
  }

  private List<Affected> paths(Ino ino) {
    return locator.paths(ino).stream().map(path -> Affected.at(path, Affected.Where.LIVE)).toList();
  }

  private List<Affected> at(Link link) {
    return locator.paths(link.directory()).stream()
        .map(path -> Affected.at(path.resolve(link.name()), Affected.Where.LIVE))
        .toList();
  }
}
