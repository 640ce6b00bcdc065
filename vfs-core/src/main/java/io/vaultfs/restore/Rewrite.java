package io.vaultfs.restore;

import static java.util.Objects.requireNonNull;

import io.vaultfs.content.Extent;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.History;
import io.vaultfs.history.Recorder;
import io.vaultfs.store.Receipts;
import io.vaultfs.tree.Event;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Lineage;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeEditor;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives some inodes other contents and names in one transaction, and keeps the history of each. */
public final class Rewrite {
  private final LiveTree live;
  private final Recorder recorder;

  public Rewrite(History history) {
    this.live = history.live();
    this.recorder = history.recorder();
  }

  /**
   * One inode as it is and as it is to be, with its names. {@code then} is null if it has to go.
   */
  public record Step(
      Ino ino, @Nullable Inode now, @Nullable Inode then, List<Link> links, List<Link> wanted) {
    List<Link> lost() {
      return without(links, wanted);
    }

    List<Link> gained() {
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

  /** The steps together must leave a whole tree, and fit in a {@link Room}. */
  public void apply(TreeEditor tree, List<Step> steps) {
    Map<Ino, VaultPath> origins = new HashMap<>();
    // Each phase needs the tree whole in its own way: old names, no clashes, inodes, new names.
    steps.forEach(step -> keepHistory(tree, step, origins));
    steps.forEach(step -> step.lost().forEach(link -> unlink(tree, step, link)));
    steps.forEach(step -> putInode(tree, step));
    steps.forEach(step -> step.gained().forEach(link -> link(tree, step, link)));
    recorder.rearranged();
    steps.forEach(step -> resumeHistory(tree, step));
    steps.forEach(step -> report(tree, step, origins));
    Receipts.settle(tree.transaction());
  }

  private void keepHistory(TreeEditor tree, Step step, Map<Ino, VaultPath> origins) {
    if (step.then == null) {
      step.links.forEach(link -> recorder.removing(tree, link, step.ino));
    } else if (step.now != null && !step.now.content().equals(step.then.content())) {
      recorder.keep(tree, step.ino);
    }
    for (Link link : step.lost()) {
      if (step.isMove()) {
        tree.reporter().path(tree, link).ifPresent(path -> origins.put(step.ino, path));
      } else {
        tree.reporter().report(tree, Event.Kind.DELETED, link, requireNonNull(step.now).type());
      }
    }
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
    live.announce(tree, link);
  }

  /** The tags are set last, when there are names to report them under. */
  private void putInode(TreeEditor tree, Step step) {
    Inode now = tree.find(step.ino);
    live.announce(tree, step.ino);
    if (step.then == null) {
      live.open().retire(tree, step.ino, requireNonNull(now), false);
      return;
    }
    int directoryLinks = now == null ? 2 : Math.max(2, now.links());
    Inode inode =
        step.then
            .withLinks(step.then.isDirectory() ? directoryLinks : step.wanted.size())
            .withLineage(
                new Lineage((now == null ? step.then : now).lineage().id(), step.then.isFile()))
            .changedAt(tree.now());
    if (now == null) {
      tree.revive(step.ino, inode);
    } else {
      tree.put(step.ino, inode.withXattrs(now.xattrs()));
    }
  }

  private void resumeHistory(TreeEditor tree, Step step) {
    if (step.then == null) {
      return;
    }
    for (Link link : step.gained()) {
      if (!step.then.isDirectory()) {
        recorder.named(tree, link, step.ino);
      } else if (step.links.isEmpty()) {
        recorder.folderIsBack(tree, link, step.ino);
      }
    }
    recorder.saved(tree, step.ino);
  }

  private void report(TreeEditor tree, Step step, Map<Ino, VaultPath> origins) {
    Inode then = step.then;
    if (then == null) {
      return;
    }
    for (Link link : step.gained()) {
      if (step.isMove()) {
        tree.reporter().moved(tree, origins.get(step.ino), link, then.type());
      } else {
        tree.reporter().report(tree, Event.Kind.CREATED, link, then.type());
      }
    }
    if (!then.content().equals(step.now == null ? Extent.Hole.EMPTY : step.now.content())) {
      tree.reporter().saved(tree, step.ino);
    }
    tree.put(step.ino, tree.inode(step.ino).withXattrs(then.xattrs()));
  }
}
