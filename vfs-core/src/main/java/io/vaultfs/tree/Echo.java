package io.vaultfs.tree;

import io.vaultfs.cluster.Cluster;
import io.vaultfs.fs.ChangeListener;
import io.vaultfs.store.ForeignChange;
import io.vaultfs.store.Key;
import io.vaultfs.store.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;

/** Passes other hosts' changes to one branch on to its listeners, and so to the kernel. */
final class Echo {
  private static final Duration INTERVAL = Duration.ofMillis(20);

  /** More are dropped. The kernel forgets within a second by itself. */
  private static final int MAX_WAITING = 10_000;

  private final Branch branch;
  private final List<ChangeListener> listeners;
  private final BlockingQueue<ForeignChange> waiting = new LinkedBlockingQueue<>(MAX_WAITING);

  private Echo(Branch branch, List<ChangeListener> listeners) {
    this.branch = branch;
    this.listeners = listeners;
  }

  /** It has a thread of its own: telling the kernel from within a request could deadlock. */
  static void start(Cluster cluster, Branch branch, List<ChangeListener> listeners) {
    Echo echo = new Echo(branch, listeners);
    cluster.store().onForeignChange(echo.waiting::offer);
    cluster.routines().every("echo", () -> INTERVAL, echo::deliver);
  }

  private void deliver() {
    List<ForeignChange> changes = new ArrayList<>();
    waiting.drainTo(changes);
    keysOf(changes, TreeTables.DENTRIES)
        .map(TreeTables::linkOfDentry)
        .forEach(link -> listeners.forEach(each -> each.entryChanged(link)));
    keysOf(changes, TreeTables.INODES)
        .map(TreeTables::inoOf)
        .forEach(ino -> listeners.forEach(each -> each.inodeChanged(ino)));
  }

  private Stream<Key> keysOf(List<ForeignChange> changes, Table<?> table) {
    Key hidden = branch.hiddenKey(table, branch.key());
    return changes.stream()
        .flatMap(
            change ->
                Stream.concat(
                    change.keysOf(table).stream(),
                    change.keysOf(TreeTables.HIDDEN).stream()
                        .filter(key -> key.startsWith(hidden))
                        .map(key -> key.rebased(hidden, branch.key()))))
        .filter(key -> key.startsWith(branch.key()))
        .distinct();
  }
}
