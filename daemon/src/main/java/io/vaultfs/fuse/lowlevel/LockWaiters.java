package io.vaultfs.fuse.lowlevel;

import io.vaultfs.fuse.Errno;
import io.vaultfs.support.Threads;
import java.time.Duration;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Requests that wait for a lock. One thread tries them all in turn, so they take none from the
 * loop.
 */
final class LockWaiters implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(20);

  private final LibFuse3 fuse;
  private final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();
  private final Thread thread = Threads.named("lock-waiters").newThread(this::run);
  private volatile boolean closed;

  LockWaiters(LibFuse3 fuse) {
    this.fuse = fuse;
    thread.start();
  }

  private record Waiter(long request, BooleanSupplier attempt) {}

  /** Answers the request once an attempt succeeds or fails, or its program gets a signal. */
  void add(long request, BooleanSupplier attempt) {
    waiters.add(new Waiter(request, attempt));
    LockSupport.unpark(thread);
  }

  private void run() {
    while (!closed) {
      if (waiters.isEmpty()) {
        LockSupport.park();
      }
      LockSupport.parkNanos(POLL.toNanos());
      try {
        attemptAll();
      } catch (OutOfMemoryError e) {
        Errno.of("lock", e);
      }
    }
  }

  private void attemptAll() {
    for (Iterator<Waiter> each = waiters.iterator(); each.hasNext(); ) {
      Waiter waiter = each.next();
      int errno = outcomeOf(waiter);
      if (errno != Errno.EAGAIN) {
        each.remove();
        fuse.fuse_reply_err(waiter.request, errno);
      }
    }
  }

  private int outcomeOf(Waiter waiter) {
    try {
      if (fuse.fuse_req_interrupted(waiter.request) != 0) {
        return Errno.EINTR;
      }
      return waiter.attempt.getAsBoolean() ? 0 : Errno.EAGAIN;
    } catch (RuntimeException | Error e) {
      return Errno.of("lock", e);
    }
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    Threads.join(thread);
    waiters.forEach(waiter -> fuse.fuse_reply_err(waiter.request, Errno.EIO));
  }
}
