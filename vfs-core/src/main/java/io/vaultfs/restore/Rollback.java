package io.vaultfs.restore;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.History;
import io.vaultfs.history.Recorder;
import io.vaultfs.store.Commit;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Lineage;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.LiveVfs;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sets every inode that has changed since a commit back to what it was, with its old number. */
final class Rollback {
  /** The change is one transaction, which takes up to this much memory for each inode. */
  private static final long BYTES_PER_INODE = 4096;

  private final LiveTree live;
  private final History history;
  private final Commit commit;
  private final Tree past;
  private final Map<Ino, Boolean> hadPath = new HashMap<>();

  Rollback(LiveTree live, History history, Commit commit) {
    this.live = live;
    this.history = history;
    this.commit = commit;
    this.past = live.asOf(commit);
  }

  void checkSize() {
    live.store().sync();
    int count = committedChanges().size();
    long limit = Runtime.getRuntime().maxMemory() / BYTES_PER_INODE;
    if (count > limit) {
      throw new VfsException(
          Reason.OUT_OF_RANGE,
          count
              + " files have changed and one rollback holds "
              + limit
              + "; use 'restore --snapshot', or raise -Xmx in VAULTFS_JAVA_OPTS");
    }
    live.space().require((long) count * LiveVfs.RECORD_BYTES);
  }

  private NavigableSet<Ino> committedChanges() {
    return history.timeline().changedBetween(live.branch(), commit, live.store().durable());
  }

  void apply(TreeEditor tree) {
    List<Step> steps = plan(tree);
    // Each phase needs the tree whole in its own way: old names, no clashes, inodes, new names.
    steps.forEach(step -> keepHistory(tree, step));
    steps.forEach(step -> step.lost().forEach(link -> unlink(tree, step, link)));
    steps.forEach(step -> putInode(tree, step));
    steps.forEach(step -> step.gained().forEach(link -> link(tree, step, link)));
    history.recorder().rearranged();
    steps.forEach(step -> resumeHistory(tree, step));
  }

  private List<Step> plan(TreeEditor tree) {
    Set<Ino> seen = committedChanges();
    live.store().uncommittedKeys(TreeTables.INODES).forEach(key -> seen.add(TreeTables.inoOf(key)));
    Deque<Ino> queue = new ArrayDeque<>(seen);
    List<Step> steps = new ArrayList<>();
    while (!queue.isEmpty()) {
      Ino ino = queue.pop();
      // A purge can leave an inode in the past with no path. It counts as not there.
      List<Link> wanted = past.links(ino).stream().filter(l -> hadPath(l.directory())).toList();
      boolean stays = !wanted.isEmpty() || ino.equals(Ino.ROOT);
      Inode now = tree.find(ino);
      Step step = new Step(ino, now, stays ? past.inode(ino) : null, tree.links(ino), wanted);
      if (stays || !step.links.isEmpty()) {
        steps.add(step);
      }
      if (!stays && now != null && now.isDirectory()) {
        tree.forEachChild(
            ino,
            child -> {
              if (seen.add(child.ino())) {
                queue.add(child.ino());
              }
            });
      }
    }
    return steps;
  }

  private boolean hadPath(Ino directory) {
    return hadPath.computeIfAbsent(directory, ino -> past.path(ino).isPresent());
  }

  private void keepHistory(TreeEditor tree, Step step) {
    if (step.then == null) {
      step.links.forEach(link -> history.recorder().removing(tree, link, step.ino));
    } else if (step.now != null && !step.now.content().equals(step.then.content())) {
      history.recorder().keep(tree, step.ino);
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
      tree.put(step.ino, inode);
    }
  }

  private void resumeHistory(TreeEditor tree, Step step) {
    if (step.then == null) {
      return;
    }
    Recorder recorder = history.recorder();
    for (Link link : step.gained()) {
      if (!step.then.isDirectory()) {
        recorder.named(tree, link, step.ino);
      } else if (step.links.isEmpty()) {
        recorder.folderIsBack(tree, link, step.ino);
      }
    }
    recorder.saved(tree, step.ino);
  }

  /** One inode as it is and as it was, with its names. {@code then} is null if it has to go. */
  private record Step(
      Ino ino, @Nullable Inode now, @Nullable Inode then, List<Link> links, List<Link> wanted) {
    List<Link> lost() {
      return without(links, wanted);
    }

    List<Link> gained() {
      return without(wanted, links);
    }

    private static List<Link> without(List<Link> all, List<Link> others) {
      Set<Link> excluded = new HashSet<>(others);
      return all.stream().filter(link -> !excluded.contains(link)).toList();
    }
  }
}
