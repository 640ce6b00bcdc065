package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Receipts;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives some inodes other contents and names in one transaction, as a merge or rollback does. */
public final class TreeRewrite {
  private final OpenInodes open;

  TreeRewrite(OpenInodes open) {
    this.open = open;
  }

  /**
   * One inode as it is and as it is to be, with its names. {@code then} is null if it has to go.
   */
  public record Step(
      Ino ino, @Nullable Inode now, @Nullable Inode then, List<Link> links, List<Link> wanted) {
    public List<Link> lost() {
      return without(links, wanted);
    }

    public List<Link> gained() {
      return without(wanted, links);
    }

    boolean isMove() {
      return lost().size() == 1 && gained().size() == 1;
    }

    private static List<Link> without(List<Link> all, List<Link> others) {
      Set<Link> excluded = new HashSet<>(others);
      return all.stream().filter(link -> !excluded.contains(link)).toList();
    }
  }

  /** The steps together must leave a whole tree. */
  void apply(TreeEditor tree, List<Step> steps) {
    Map<Ino, VaultPath> origins = new HashMap<>();
    // Each phase needs the tree whole in its own way: old names, no clashes, inodes, new names.
    for (Step step : steps) {
      tree.emit(new TreeChange.Rewriting(step));
      if (step.isMove()) {
        tree.pathOf(step.lost().get(0)).ifPresent(path -> origins.put(step.ino, path));
      }
    }
    steps.forEach(step -> step.lost().forEach(link -> unlink(tree, step, link)));
    steps.forEach(step -> putInode(tree, step));
    steps.forEach(step -> step.gained().forEach(link -> link(tree, step, link)));
    for (Step step : steps) {
      tree.emit(new TreeChange.Rewritten(step, origins.get(step.ino)));
      if (step.then != null) {
        tree.put(step.ino, tree.inode(step.ino).withXattrs(step.then.xattrs()));
      }
    }
    Receipts.settle(tree.transaction());
  }

  private void unlink(TreeEditor tree, Step step, Link link) {
    tree.removeEntry(link, step.ino);
    countSubdirectory(tree, link, requireNonNull(step.now), -1);
  }

  private void link(TreeEditor tree, Step step, Link link) {
    tree.addEntry(link, step.ino);
    countSubdirectory(tree, link, requireNonNull(step.then), 1);
  }

  private void countSubdirectory(TreeEditor tree, Link link, Inode child, int change) {
    if (child.isDirectory()) {
      Inode directory = tree.inode(link.directory());
      tree.put(link.directory(), directory.withLinks(directory.links() + change));
    }
  }

  /** The tags are set last, when there are names to report them under. */
  private void putInode(TreeEditor tree, Step step) {
    Inode now = tree.find(step.ino);
    if (step.then == null) {
      open.retire(tree, step.ino, requireNonNull(now), false);
      return;
    }
    int directoryLinks = now == null ? 2 : Math.max(2, now.links());
    Inode inode =
        step.then
            .withLinks(step.then.isDirectory() ? directoryLinks : step.wanted.size())
            .withHistoryRef(
                new HistoryRef(
                    (now == null ? step.then : now).historyRef().id(), step.then.isFile()))
            .changedAt(tree.now());
    if (now == null) {
      tree.revive(step.ino, inode);
    } else {
      tree.put(step.ino, inode.withXattrs(now.xattrs()));
    }
  }
}
