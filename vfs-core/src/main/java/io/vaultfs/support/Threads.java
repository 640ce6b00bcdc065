package io.vaultfs.support;

import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts and ends background threads. None is ever interrupted, because an interrupt closes any
 * file channel that the thread is using.
 */
public final class Threads {
  private static final Logger LOG = LoggerFactory.getLogger(Threads.class);

  private Threads() {}

  public static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      thread.setUncaughtExceptionHandler((t, e) -> LOG.error("{} failed", t.getName(), e));
      return thread;
    };
  }

  public static Thread start(String name, Runnable task) {
    Thread thread = named(name).newThread(task);
    thread.start();
    return thread;
  }

  public static void join(Thread thread) {
    uninterrupted(thread::join);
  }

  /** Lets the queued tasks finish, and waits for them. */
  public static void drain(ExecutorService executor) {
    executor.shutdown();
    uninterrupted(() -> executor.awaitTermination(1, TimeUnit.DAYS));
  }

  public static void sleep(Duration time) {
    uninterrupted(() -> Thread.sleep(time.toMillis()));
  }

  /** Waits to the end, and leaves an interrupt that came meanwhile for the caller to find. */
  public static void uninterrupted(Wait wait) {
    boolean interrupted = false;
    while (true) {
      try {
        wait.run();
        break;
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Something that blocks. */
  @FunctionalInterface
  public interface Wait {
    void run() throws InterruptedException;
  }
}
