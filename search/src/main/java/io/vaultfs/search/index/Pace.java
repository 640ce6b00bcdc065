package io.vaultfs.search.index;

import java.time.Duration;
import java.util.function.LongSupplier;

/** Tells when programs are keeping the mount busy, so that indexing can give way. */
final class Pace {
  static final Duration SAMPLE = Duration.ofMillis(100);

  private static final long BUSY_REQUESTS_PER_SECOND = 200;

  /** A mount that is never quiet still has its files indexed, for a second in this time. */
  private static final Duration MAX_STARVATION = Duration.ofSeconds(30);

  private static final Duration RATION = Duration.ofSeconds(1);

  /** Whoever has just mounted is about to use the mount, and starting the child would slow that. */
  static final Duration HEAD_START = Duration.ofSeconds(2);

  private final long startedAt;
  private final LongSupplier requests;
  private final LongSupplier nanoTime;
  private long sampledAt;
  private long sampledRequests;
  private long quietAt;
  private boolean busy;

  /** {@code requests} counts what the mounts have been asked. */
  Pace(LongSupplier requests, LongSupplier nanoTime) {
    this.requests = requests;
    this.nanoTime = nanoTime;
    this.startedAt = nanoTime.getAsLong();
    restart();
  }

  /** After a long sleep the mount counts as busy until a new sample says otherwise. */
  void restart() {
    sampledAt = nanoTime.getAsLong();
    quietAt = sampledAt;
    sampledRequests = requests.getAsLong();
    busy = true;
  }

  boolean shouldYield() {
    long now = nanoTime.getAsLong();
    if (now - sampledAt >= SAMPLE.toNanos()) {
      long count = requests.getAsLong();
      busy = (count - sampledRequests) * 1e9 / (now - sampledAt) >= BUSY_REQUESTS_PER_SECOND;
      sampledAt = now;
      sampledRequests = count;
    }
    if (!busy || now - quietAt > MAX_STARVATION.plus(RATION).toNanos()) {
      quietAt = now;
    }
    return now - startedAt < HEAD_START.toNanos()
        || (busy && now - quietAt < MAX_STARVATION.toNanos());
  }
}
