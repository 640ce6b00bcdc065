package io.vaultfs.content;

import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Threads;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that chunk, hash and compress, and the bound on how far they may fall behind. */
final class Workers implements Executor, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Workers.class);
  private static final long MAX_BACKLOG_BYTES = 6L << 20;
  private static final int MAX_THREADS = 8;

  private final ExecutorService threads =
      Executors.newFixedThreadPool(
          Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()),
          Threads.named("content"));

  private final Executor executor;
  private long backlogBytes;

  Workers(boolean inline) {
    this.executor = inline ? Runnable::run : threads;
  }

  /** A task only does early what a commit will need, so the commit reports what fails here. */
  @Override
  public void execute(Runnable task) {
    executor.execute(
        () -> {
          try {
            task.run();
          } catch (VfsException | OutOfMemoryError e) {
            LOG.debug("Cannot store content ahead of its commit", e);
          }
        });
  }

  /** Runs a task that frees this many bytes. */
  void execute(Runnable task, long bytes) {
    Runnable counted =
        () -> {
          try {
            task.run();
          } finally {
            addBacklog(-bytes);
          }
        };
    addBacklog(bytes);
    try {
      execute(counted);
    } catch (OutOfMemoryError noThread) {
      addBacklog(-bytes);
      throw noThread;
    }
  }

  private synchronized void addBacklog(long bytes) {
    backlogBytes += bytes;
    notifyAll();
  }

  synchronized long backlogBytes() {
    return backlogBytes;
  }

  void awaitRoom() {
    Threads.uninterrupted(this::waitForRoom);
  }

  private synchronized void waitForRoom() throws InterruptedException {
    while (backlogBytes > MAX_BACKLOG_BYTES) {
      wait();
    }
  }

  @Override
  public void close() {
    Threads.drain(threads);
  }
}
