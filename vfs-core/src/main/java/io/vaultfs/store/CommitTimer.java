package io.vaultfs.store;

import io.vaultfs.support.Threads;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Commits a batch when its first change is an interval old. It sleeps while nothing changes. */
final class CommitTimer implements AutoCloseable {

  private final long intervalNanos;
  private final Runnable commit;
  private final Thread thread;
  private volatile boolean pending;
  private volatile boolean urgent;
  private volatile long dueNanos;
  private volatile boolean closed;

  CommitTimer(Duration interval, Runnable commit) {
    this.intervalNanos = interval.toNanos();
    this.commit = commit;
    this.thread = Threads.start("committer", this::run);
  }

  /** The filling batch has changed. Called under the store's write lock. */
  void changed(boolean heavy) {
    if (!pending || (heavy && !urgent)) {
      dueNanos = System.nanoTime() + (heavy ? 0 : intervalNanos);
      urgent = heavy;
      pending = true;
      LockSupport.unpark(thread);
    }
  }

  /** The filling batch is empty again. Called under the store's write lock. */
  void frozen() {
    pending = false;
    urgent = false;
  }

  private void run() {
    while (!closed) {
      if (!pending) {
        LockSupport.park();
      } else if (dueNanos - System.nanoTime() > 0) {
        LockSupport.parkNanos(dueNanos - System.nanoTime());
      } else {
        commitWhenPossible();
      }
    }
  }

  private void commitWhenPossible() {
    while (!closed) {
      try {
        commit.run();
        return;
      } catch (RuntimeException | Error e) {
        // The store reports the cause to every writer. Nothing is allocated here, as the heap may
        // be full.
        LockSupport.parkNanos(intervalNanos);
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    Threads.join(thread);
  }
}
