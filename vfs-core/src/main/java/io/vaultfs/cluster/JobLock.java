package io.vaultfs.cluster;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.store.Key;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Lets one thread of one host do a kind of work at a time. That thread may ask again. */
public final class JobLock {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final AtomicLong LAST_OWNER = new AtomicLong();

  private final ReentrantLock local = new ReentrantLock(true);
  private final Key name;
  private final Optional<Cluster> cluster;

  /** {@code cluster} is empty for a vault that has one host. */
  public JobLock(String name, Optional<Cluster> cluster) {
    this.name = Key.EMPTY.text(ByteText.encode("job " + name));
    this.cluster = cluster;
  }

  public <T> T hold(Supplier<T> work) {
    local.lock();
    try {
      return cluster.isPresent() && local.getHoldCount() == 1
          ? holdAcross(cluster.get(), work)
          : work.get();
    } finally {
      local.unlock();
    }
  }

  private <T> T holdAcross(Cluster hosts, Supplier<T> work) {
    hosts.payDebts();
    long owner = LAST_OWNER.incrementAndGet();
    try {
      long lease = hosts.lease();
      while (!hosts.locks().set(name, RangeLock.whole(owner, RangeLock.Mode.EXCLUSIVE))) {
        hosts.pause(POLL);
        lease = hosts.lease();
      }
      hosts.store().catchUp();
      return hosts.under(lease, work);
    } finally {
      hosts.insist(() -> hosts.locks().set(name, RangeLock.whole(owner, RangeLock.Mode.NONE)));
    }
  }
}
