package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.history.History;
import io.vaultfs.history.State;
import io.vaultfs.store.Commit;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;

/** Sets every inode that has changed since a commit back to what it was, with its old number. */
final class Rollback {
  private final LiveTree live;
  private final History history;
  private final State state;
  private final Tree past;
  private final Map<Ino, Boolean> hadPath = new HashMap<>();

  Rollback(LiveTree live, History history, Commit commit) {
    this.live = live;
    this.history = history;
    this.state = new State(live.branch(), commit);
    this.past = live.asOf(commit);
  }

  void checkSize() {
    live.store().sync();
    Rewrite.checkRoom(live, committedChanges().size(), "use 'restore --snapshot'");
  }

  private NavigableSet<Ino> committedChanges() {
    return state.changesTo(new State(live.branch(), live.store().durable()), history.timeline());
  }

  void apply(TreeEditor tree) {
    new Rewrite(history).apply(tree, plan(tree));
  }

  private List<Rewrite.Step> plan(TreeEditor tree) {
    Set<Ino> seen = committedChanges();
    seen.addAll(live.uncommittedInodes());
    Deque<Ino> queue = new ArrayDeque<>(seen);
    List<Rewrite.Step> steps = new ArrayList<>();
    while (!queue.isEmpty()) {
      Ino ino = queue.pop();
      // A purge can leave an inode in the past with no path. It counts as not there.
      List<Link> wanted = past.links(ino).stream().filter(l -> hadPath(l.directory())).toList();
      boolean stays = !wanted.isEmpty() || ino.equals(Ino.ROOT);
      Inode now = tree.find(ino);
      Rewrite.Step step =
          new Rewrite.Step(ino, now, stays ? past.inode(ino) : null, tree.links(ino), wanted);
      if (stays || !step.links().isEmpty()) {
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
}
