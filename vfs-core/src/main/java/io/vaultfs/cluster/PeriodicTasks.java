package io.vaultfs.cluster;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Tasks that repeat, each on a thread of its own so that none can hold up another. */
final class PeriodicTasks implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PeriodicTasks.class);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(500);

  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final CountDownLatch closed = new CountDownLatch(1);

  PeriodicTasks() {}

  /** The first run is after the first pause. */
  public void every(String name, Supplier<Duration> pause, Runnable task) {
    threads.add(
        Threads.start(
            name,
            () -> {
              while (sleep(pause.get())) {
                try {
                  task.run();
                } catch (RuntimeException | Error e) {
                  boolean expected =
                      closed.getCount() == 0
                          || (e instanceof VfsException known && known.reason() != Reason.IO_ERROR);
                  LOG.atLevel(expected ? Level.DEBUG : Level.WARN)
                      .setCause(e)
                      .log("{} failed: {}", name, e.getMessage());
                  sleep(PAUSE_AFTER_FAILURE);
                }
              }
            }));
  }

  /** Returns false once closed. */
  private boolean sleep(Duration time) {
    Threads.uninterrupted(() -> closed.await(time.toNanos(), TimeUnit.NANOSECONDS));
    return closed.getCount() > 0;
  }

  @Override
  public void close() {
    closed.countDown();
    threads.forEach(Threads::join);
  }
}
