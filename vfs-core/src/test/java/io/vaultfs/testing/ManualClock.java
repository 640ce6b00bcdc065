package io.vaultfs.testing;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** A clock that moves a microsecond each time it is read, and further when told. */
public final class ManualClock implements InstantSource {
  private final AtomicReference<Instant> now =
      new AtomicReference<>(Instant.parse("2030-01-01T00:10:00Z"));

  private final AtomicLong uptime = new AtomicLong();

  @Override
  public Instant instant() {
    uptime.addAndGet(1000);
    return now.updateAndGet(time -> time.plusNanos(1000));
  }

  public long uptimeNanos() {
    return uptime.get();
  }

  /** Lets time pass. */
  public void advance(Duration duration) {
    uptime.addAndGet(Math.max(0, duration.toNanos()));
    jump(duration);
  }

  /** Sets the clock ahead or back, with no time passing. */
  public void jump(Duration duration) {
    now.updateAndGet(time -> time.plus(duration));
  }
}
