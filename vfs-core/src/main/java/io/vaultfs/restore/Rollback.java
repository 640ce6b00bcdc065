package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.history.BranchState;
import io.vaultfs.history.History;
import io.vaultfs.history.MergeLog;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.Snapshot;
import io.vaultfs.store.Commit;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.FolderValues;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeRewrite;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Sets every inode that has changed since a commit back to what it was, with its old number. It
 * plans while writers go on, and then plans again only what they have changed. For one use.
 */
final class Rollback {
  /** After this many tries it does not wait for a moment when all writes are committed. */
  private static final int HOPEFUL_ATTEMPTS = 4;

  private final Store store;
  private final FreeSpace space;
  private final LiveTree live;
  private final History history;
  private final Commit commit;
  private final Tree past;
  private final FolderValues<Long> pastPaths;
  private final Map<Ino, TreeRewrite.Step> steps = new TreeMap<>();
  private final MemoryBudget budget = new MemoryBudget("use 'restore --snapshot'");

  /** The state of the live tree that the steps start from. */
  private Commit planned;

  Rollback(CoreServices core, OpenBranch branch, Commit commit) {
    this.store = core.store();
    this.space = core.space();
    this.live = branch.tree();
    this.history = branch.history();
    this.commit = commit;
    this.past = live.asOf(commit);
    this.pastPaths = MemoryBudget.pathBytes(past);
    this.planned = commit;
  }

  /** Returns the snapshot that undoes it, which is made by the same commit or not at all. */
  Snapshot run(ZoneId zone, Progress progress) {
    Runnable onFile = progress.counter("planning");
    Optional<Snapshot> undo = Optional.empty();
    for (int attempt = 1; undo.isEmpty(); attempt++) {
      store.sync();
      Commit latest = history.timeline().latest().commit();
      plan(live.asOf(latest), changesUpTo(latest), onFile);
      planned = latest;
      budget.checkDisk(space);
      // So that the snapshot has what was written while it planned.
      store.sync();
      boolean insists = attempt > HOPEFUL_ATTEMPTS;
      undo =
          live.write(
              tree ->
                  insists || live.uncommittedInodes().isEmpty()
                      ? Optional.of(publish(tree, zone))
                      : Optional.empty());
    }
    store.sync();
    return undo.get();
  }

  private Set<Ino> changesUpTo(Commit end) {
    return new BranchState(live.branch(), planned)
        .changesTo(new BranchState(live.branch(), end), history.timeline());
  }

  private Snapshot publish(TreeEditor tree, ZoneId zone) {
    Set<Ino> later = changesUpTo(store.durable());
    later.addAll(live.uncommittedInodes());
    plan(tree, later, () -> {});
    Snapshot undo = history.snapshots().before("rollback", tree.transaction(), zone);
    live.rewrite(tree, List.copyOf(steps.values()));
    MergeLog.rolledBack(tree, commit);
    return undo;
  }

  private void plan(Tree tree, Set<Ino> changed, Runnable onFile) {
    FolderValues<Long> paths = MemoryBudget.pathBytes(tree);
    Deque<Ino> queue = new ArrayDeque<>(changed);
    while (!queue.isEmpty()) {
      onFile.run();
      Ino ino = queue.pop();
      // A purge can leave an inode in the past with no path. It counts as not there.
      List<Link> wanted = withPath(past.links(ino), pastPaths);
      boolean stays = !wanted.isEmpty() || ino.equals(Ino.ROOT);
      Inode now = tree.find(ino);
      TreeRewrite.Step step =
          new TreeRewrite.Step(ino, now, stays ? past.inode(ino) : null, tree.links(ino), wanted);
      steps.remove(ino);
      if (!stays && withPath(step.links(), paths).isEmpty()) {
        continue;
      }
      steps.put(ino, step);
      budget.add(MemoryBudget.costOf(now, step.then()));
      budget.addNames(step.lost(), paths);
      budget.addNames(wanted, pastPaths);
      if (!stays && now != null && now.isDirectory()) {
        tree.forEachChild(
            ino,
            child -> {
              if (!steps.containsKey(child.ino()) && changed.add(child.ino())) {
                queue.add(child.ino());
              }
            });
      }
    }
  }

  private static List<Link> withPath(List<Link> links, FolderValues<Long> paths) {
    return links.stream().filter(link -> paths.of(link.directory()).isPresent()).toList();
  }
}
