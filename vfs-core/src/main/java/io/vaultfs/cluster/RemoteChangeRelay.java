package io.vaultfs.cluster;

import io.vaultfs.store.Key;
import io.vaultfs.tree.LiveTree;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;

/** Passes other hosts' changes on to one branch, and tells them what the branch has open. */
final class RemoteChangeRelay implements Participant {
  /** More are dropped. The kernel forgets within a second by itself. */
  private static final int MAX_WAITING = 10_000;

  private final LiveTree live;
  private final BlockingQueue<RemoteChange> waiting = new LinkedBlockingQueue<>(MAX_WAITING);

  RemoteChangeRelay(LiveTree live) {
    this.live = live;
  }

  @Override
  public void changedElsewhere(RemoteChange change) {
    live.changedElsewhere(change);
    waiting.offer(change);
  }

  /** It needs a thread of its own: telling the kernel from within a request could deadlock. */
  void tellKernel() {
    List<RemoteChange> changes = new ArrayList<>();
    waiting.drainTo(changes);
    live.invalidateCaches(changes);
  }

  @Override
  public Stream<Key> inodesInUse() {
    return live.open().inUse().stream().map(live.branch()::keyOf);
  }
}
