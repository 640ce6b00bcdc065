package io.vaultfs.fuse;

import io.vaultfs.ffi.LibC;
import io.vaultfs.ffi.Memory;
import io.vaultfs.support.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves a session on Java threads.
 *
 * <p>One thread at a time listens. It answers what it has read itself and then listens again, so a
 * cheap request wakes nobody. Another takes over the listening when a request is known to be slow,
 * or when the watchdog finds that nobody has listened for a tick. While no requests come, all
 * sleep.
 */
final class RequestLoop {
  private static final Logger LOG = LoggerFactory.getLogger(RequestLoop.class);
  private static final long TICK_NANOS = 2_000_000;
  private static final long SLOW_READ_NANOS = 500_000;
  private static final int MAX_THREADS = 64;
  private static final int POLLFD_BYTES = 8;

  /**
   * Made beforehand, because it is needed when a lack of memory has kept a thread from starting.
   */
  @SuppressWarnings("UnnecessaryLambda")
  private static final Predicate<Thread> NEVER_STARTED =
      each -> each.getState() == Thread.State.NEW;

  private final Session session;
  private final Runnable onEnd;
  private final PendingReleases releases = new PendingReleases();
  private final Meter meter = new Meter();
  private final int stopEvent = LibC.C.eventfd(0, LibC.O_CLOEXEC);
  private final long pollDescriptors = Memory.allocate(2 * POLLFD_BYTES);

  /** The right to listen. Its holder alone uses {@link #polling} and changes {@link #received}. */
  private final AtomicBoolean listening = new AtomicBoolean();

  private final Polling polling = new Polling(Runtime.getRuntime().availableProcessors());
  private volatile long received;
  private volatile boolean listenerAsleep;
  private volatile boolean watchdogAsleep;
  private volatile boolean readsAreSlow;
  private volatile boolean ended;

  private final CountDownLatch answering = new CountDownLatch(1);
  private final Semaphore wakeUps = new Semaphore(0);
  private final List<Thread> threads = new ArrayList<>();
  private final Thread watchdog = Threads.named("fuse-watchdog").newThread(this::watch);
  private int idleThreads;

  /** {@code onEnd} runs once no thread uses the session any more. */
  RequestLoop(Session session, Runnable onEnd) {
    this.session = session;
    this.onEnd = onEnd;
  }

  /** Returns whether the kernel's first request, which sets the mount up, has been answered. */
  boolean start() {
    LibC.C.fcntl(session.descriptor(), LibC.F_SETFL, LibC.O_NONBLOCK);
    List<Integer> descriptors = List.of(session.descriptor(), stopEvent);
    for (int i = 0; i < descriptors.size(); i++) {
      long pollfd = pollDescriptors + (long) i * POLLFD_BYTES;
      Memory.IO.putInt(pollfd, descriptors.get(i));
      Memory.IO.putShort(pollfd + Integer.BYTES, LibC.POLLIN);
    }
    recruit();
    watchdog.start();
    Threads.uninterrupted(answering::await);
    return !ended;
  }

  /** Requests that are running finish first. */
  synchronized void stop() {
    if (!ended) {
      ended = true;
      answering.countDown();
      LibC.C.eventfd_write(stopEvent, 1);
      wakeUps.release(MAX_THREADS);
      LockSupport.unpark(watchdog);
    }
  }

  Meter meter() {
    return meter;
  }

  /** How many requests have been read. */
  long received() {
    return received;
  }

  /** Waits for the closes of written files that have been read so far. */
  void awaitReleases() {
    releases.awaitAll(received + 1);
  }

  /** Sends another thread to listen. */
  private synchronized void recruit() {
    if (idleThreads > 0) {
      idleThreads--;
      wakeUps.release();
    } else if (threads.size() < MAX_THREADS && !ended) {
      try {
        Thread thread = Threads.named("fuse-" + (threads.size() + 1)).newThread(this::work);
        // Listed first, so that none runs which the end would not wait for.
        threads.add(thread);
        thread.start();
      } catch (OutOfMemoryError noThread) {
        // The threads that there are go on, and the watchdog tries again.
        threads.removeIf(NEVER_STARTED);
      }
    }
  }

  private void work() {
    try (Request request = Request.forThisThread()) {
      while (!ended) {
        if (listening.compareAndSet(false, true)) {
          try {
            serveOne(request);
          } finally {
            request.failIfPending(session.descriptor());
          }
        } else {
          synchronized (this) {
            idleThreads++;
          }
          wakeUps.acquireUninterruptibly();
        }
      }
    } catch (RuntimeException | Error e) {
      // It holds no request and not the right to listen, so another thread can take its place.
      synchronized (this) {
        threads.remove(Thread.currentThread());
      }
      Errno.of("a thread of the mount", e);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the listener counts.
  private void serveOne(Request request) {
    try {
      if (!receive(request)) {
        stop();
        return;
      }
    } catch (RuntimeException | Error e) {
      listening.set(false);
      Errno.of("reading a request", e);
      LockSupport.parkNanos(TICK_NANOS);
      return;
    }
    request.setPending(true);
    long ticket = ++received;
    int opcode = request.opcode();
    boolean endsWriting = request.endsWriting();
    try {
      takeTurn(request, ticket, endsWriting);
    } catch (RuntimeException | Error e) {
      // The request is answered all the same, or its program would wait for ever.
      Errno.of("ordering a request", e);
    }
    int bytes = request.transferBytes();
    long start = System.nanoTime();
    try {
      session.process(request);
      request.setPending(false);
    } finally {
      if (endsWriting) {
        releases.end(ticket);
      } else if (ticket == 1) {
        answering.countDown();
      }
    }
    long nanos = System.nanoTime() - start;
    meter.record(opcode, nanos, bytes);
    if (opcode == Request.READ) {
      readsAreSlow = nanos > SLOW_READ_NANOS;
    }
  }

  /** Gives up the right to listen, and waits for what must come before the request. */
  private void takeTurn(Request request, long ticket, boolean endsWriting) {
    try {
      if (endsWriting) {
        releases.begin(ticket, request.nodeId());
      }
    } finally {
      listening.set(false);
    }
    int opcode = request.opcode();
    if (opcode == Request.FSYNC
        || opcode == Request.FSYNCDIR
        || (opcode == Request.READ && readsAreSlow)) {
      recruit();
    }
    releases.awaitEarlier(ticket, request);
  }

  /** Returns false when the mount is gone or the loop has been stopped. */
  private boolean receive(Request request) {
    int result = session.receive(request);
    if (result == -Errno.EAGAIN && polling.shouldPoll()) {
      result = poll(request);
    }
    while ((result == -Errno.EAGAIN || result == -Errno.EINTR) && !ended) {
      sleep();
      result = session.receive(request);
    }
    if (result < 0 && !ended) {
      LOG.error("Cannot read from /dev/fuse: error {}", -result);
    }
    return result > 0;
  }

  private int poll(Request request) {
    long start = System.nanoTime();
    do {
      LibC.C.sched_yield();
      int result = session.receive(request);
      if (result != -Errno.EAGAIN) {
        polling.hit();
        return result;
      }
    } while (System.nanoTime() - start < Polling.WINDOW_NANOS);
    polling.missed();
    return -Errno.EAGAIN;
  }

  private void sleep() {
    listenerAsleep = true;
    LibC.C.poll(pollDescriptors, 2, -1);
    listenerAsleep = false;
    if (watchdogAsleep) {
      LockSupport.unpark(watchdog);
    }
  }

  private void watch() {
    while (!ended) {
      long seen = received;
      LockSupport.parkNanos(TICK_NANOS);
      if (received != seen) {
        continue;
      }
      if (!listening.get()) {
        recruit();
      }
      // Each side sets its flag before it reads the other's, so one of them always sees both.
      watchdogAsleep = true;
      if (listenerAsleep && !ended) {
        LockSupport.park();
      }
      watchdogAsleep = false;
    }
    finish();
  }

  private void finish() {
    List<Thread> all;
    synchronized (this) {
      all = List.copyOf(threads);
    }
    all.forEach(Threads::join);
    LibC.C.close(stopEvent);
    Memory.free(pollDescriptors);
    onEnd.run();
  }
}
