package io.vaultfs.fuse;

import io.vaultfs.support.Threads;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * Keeps requests from overtaking the close of a written file.
 *
 * <p>The kernel does not wait for a release, so a program can reopen, move or list the file while
 * another thread is still cutting its version. Two saves would become one, or a save would be
 * missing.
 */
final class PendingReleases {
  /** A close that takes longer, by comparing a huge file, no longer holds up other files. */
  private static final long MAX_WAIT_MILLIS = 250;

  /** The node of each release in progress, by the order in which requests were read. */
  private final NavigableMap<Long, Long> running = new TreeMap<>();

  private volatile boolean anyRunning;

  synchronized void begin(long ticket, long nodeId) {
    running.put(ticket, nodeId);
    anyRunning = true;
  }

  synchronized void end(long ticket) {
    running.remove(ticket);
    anyRunning = !running.isEmpty();
    notifyAll();
  }

  /** Waits for the earlier releases that this request could tell from unfinished ones. */
  void awaitEarlier(long ticket, Request request) {
    if (anyRunning) {
      switch (request.opcode()) {
        case Request.OPEN -> Threads.uninterrupted(() -> awaitNode(ticket, request.nodeId()));
        case Request.RENAME, Request.RENAME2, Request.OPENDIR -> awaitAll(ticket);
        default -> {}
      }
    }
  }

  private synchronized void awaitNode(long ticket, long nodeId) throws InterruptedException {
    while (running.headMap(ticket).containsValue(nodeId)) {
      wait();
    }
  }

  void awaitAll(long ticket) {
    Threads.uninterrupted(() -> awaitBriefly(ticket));
  }

  private synchronized void awaitBriefly(long ticket) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(MAX_WAIT_MILLIS);
    while (running.lowerKey(ticket) != null && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }
}
