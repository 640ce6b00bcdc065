package io.vaultfs.support;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tries again, with growing pauses, while a server is away. The limit counts from the start of the
 * outage, so calls that queue behind each other do not add their waits up.
 */
public final class Retrier {
  private static final Logger LOG = LoggerFactory.getLogger(Retrier.class);
  private static final long MAX_PAUSE_MILLIS = 1000;

  private final String server;
  private final Supplier<Duration> limit;
  private volatile @Nullable Outage outage;

  /** {@code server} is what errors call it. */
  public Retrier(String server, Supplier<Duration> limit) {
    this.server = server;
    this.limit = limit;
  }

  private record Outage(long sinceNanos, long lastFailureNanos) {}

  public Duration limit() {
    return limit.get();
  }

  /**
   * Repeats an attempt for as long as it fails with {@link Reason#UNAVAILABLE}, up to the limit.
   */
  public <T> T run(Supplier<T> attempt) {
    long first = System.nanoTime();
    for (long pause = 20; ; pause = Math.min(MAX_PAUSE_MILLIS, pause * 2)) {
      long start = System.nanoTime();
      try {
        T result = attempt.get();
        if (outage != null) {
          outage = null;
          LOG.info("{} answers again", server);
        }
        return result;
      } catch (VfsException e) {
        if (e.reason() != Reason.UNAVAILABLE) {
          throw e;
        }
        // Other kinds of call may succeed meanwhile, and so end the outage again and again.
        if (failed(start, e).compareTo(limit()) >= 0
            || System.nanoTime() - first > limit().toNanos()) {
          throw away(e);
        }
      }
      Threads.sleep(Duration.ofMillis(ThreadLocalRandom.current().nextLong(pause / 2, pause)));
    }
  }

  public VfsException away(Throwable cause) {
    return new VfsException(
        Reason.UNAVAILABLE,
        server
            + " is away ("
            + cause.getMessage()
            + "); check its address, or try again when it is back",
        cause);
  }

  /** Returns how long the outage has lasted. One that nobody has met for a while is over. */
  private synchronized Duration failed(long startNanos, VfsException cause) {
    long now = System.nanoTime();
    Outage known = outage;
    long since = startNanos;
    if (known != null
        && Duration.ofNanos(startNanos - known.lastFailureNanos).compareTo(limit().plusSeconds(5))
            < 0) {
      since = known.sinceNanos;
    } else {
      LOG.warn("{} does not answer: {}", server, cause.getMessage());
    }
    outage = new Outage(since, now);
    return Duration.ofNanos(now - since);
  }
}
