package io.vaultfs.tree;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Lets one thread do a kind of work at a time. That thread may ask again. */
public class JobLock {
  private final ReentrantLock lock = new ReentrantLock(true);

  public final <T> T hold(Supplier<T> work) {
    lock.lock();
    try {
      return lock.getHoldCount() == 1 ? runAlone(work) : work.get();
    } finally {
      lock.unlock();
    }
  }

  /** Runs work that no other thread of this process is doing. */
  protected <T> T runAlone(Supplier<T> work) {
    return work.get();
  }
}
