package io.vaultfs.store;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.LongSupplier;

/** The wall clock, watched against one that nobody can set, so that its jumps show. */
public final class VaultClock implements InstantSource {
  /** A step of the wall clock up to this size is no jump. */
  public static final Duration TOLERANCE = Duration.ofSeconds(10);

  private final InstantSource wall;
  private final LongSupplier uptime;

  // Guarded by this.
  private Reading last;
  private long startNanos;

  /** {@code uptime} counts nanoseconds. */
  public VaultClock(InstantSource wall, LongSupplier uptime) {
    this.wall = wall;
    this.uptime = uptime;
    this.startNanos = uptime.getAsLong();
    Instant now = wall.instant();
    this.last = new Reading(now, now);
  }

  /**
   * One look at the clock.
   *
   * @param since from when this process has seen the clock run without a jump
   */
  public record Reading(Instant since, Instant now) {}

  public synchronized Reading read() {
    Instant now = wall.instant();
    long nanos = uptime.getAsLong();
    Instant expected = last.since.plusNanos(nanos - startNanos);
    if (now.isAfter(expected.plus(TOLERANCE)) || now.isBefore(last.now.minus(TOLERANCE))) {
      startNanos = nanos;
      last = new Reading(now, now);
    } else {
      last = new Reading(last.since, now);
    }
    return last;
  }

  @Override
  public Instant instant() {
    return read().now;
  }

  /** For measuring how long something has taken within this process. */
  public long uptimeNanos() {
    return uptime.getAsLong();
  }
}
