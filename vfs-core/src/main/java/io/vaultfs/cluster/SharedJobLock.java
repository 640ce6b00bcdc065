package io.vaultfs.cluster;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.store.Key;
import io.vaultfs.tree.JobLock;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Lets one thread of one host do a kind of work at a time. */
final class SharedJobLock extends JobLock {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final AtomicLong LAST_OWNER = new AtomicLong();

  private final Key name;
  private final Cluster cluster;

  SharedJobLock(String name, Cluster cluster) {
    this.name = Key.EMPTY.text(ByteText.encode("job " + name));
    this.cluster = cluster;
  }

  @Override
  protected <T> T runAlone(Supplier<T> work) {
    cluster.runDeferred();
    long owner = LAST_OWNER.incrementAndGet();
    try {
      long lease = cluster.lease();
      while (!cluster.locks().set(name, RangeLock.whole(owner, RangeLock.Mode.EXCLUSIVE))) {
        cluster.pause(POLL);
        lease = cluster.lease();
      }
      cluster.store().catchUp();
      return cluster.under(lease, work);
    } finally {
      cluster.runOrDefer(
          () -> cluster.locks().set(name, RangeLock.whole(owner, RangeLock.Mode.NONE)));
    }
  }
}
