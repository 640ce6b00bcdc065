package io.vaultfs.command.status;

import io.vaultfs.command.Context;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.fuse.Meter;
import io.vaultfs.support.Threads;
import io.vaultfs.text.Sizes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** {@code stats --watch}: what the mounts are being asked, second by second. */
final class Rates {
  private static final Duration TICK = Duration.ofMillis(100);
  private static final Duration INTERVAL = Duration.ofSeconds(1);

  private final Daemon daemon;
  private final Context context;

  Rates(Daemon daemon, Context context) {
    this.daemon = daemon;
    this.context = context;
  }

  record Sample(Instant time, List<Rate> operations) {}

  /** The times are the daemon's, from reading a request to answering it. */
  record Rate(
      String operation,
      double perSecond,
      long bytesPerSecond,
      double meanMicros,
      double p99Micros) {}

  /** Ends after so many samples, or with the mount. */
  void watch(long samples, boolean json) {
    Map<String, Meter.Tally> before = tallies();
    long from = System.nanoTime();
    for (long shown = 0; shown < samples && pause(); shown++) {
      Map<String, Meter.Tally> after = tallies();
      long to = System.nanoTime();
      Sample sample = new Sample(Instant.now(), rates(before, after, (to - from) / 1e9));
      if (json) {
        context.terminal().jsonLine(sample);
      } else {
        print(sample);
      }
      before = after;
      from = to;
    }
  }

  private boolean pause() {
    for (long tick = 0; tick < INTERVAL.dividedBy(TICK) && !daemon.mounts().isEmpty(); tick++) {
      Threads.sleep(TICK);
    }
    return !daemon.mounts().isEmpty();
  }

  private Map<String, Meter.Tally> tallies() {
    Map<String, Meter.Tally> tallies = new HashMap<>();
    daemon.mounts().forEach(served -> served.mount().meter().addTo(tallies));
    return tallies;
  }

  private static List<Rate> rates(
      Map<String, Meter.Tally> before, Map<String, Meter.Tally> after, double seconds) {
    List<Rate> rates = new ArrayList<>();
    after.forEach(
        (name, total) -> {
          Meter.Tally tally = before.containsKey(name) ? total.plus(before.get(name), -1) : total;
          if (tally.count() > 0) {
            rates.add(
                new Rate(
                    name,
                    tally.count() / seconds,
                    Math.round(tally.bytes() / seconds),
                    tally.nanos() / 1e3 / tally.count(),
                    tally.nanosAt(0.99) / 1e3));
          }
        });
    rates.sort(Comparator.comparingDouble(Rate::perSecond).reversed());
    return rates;
  }

  private void print(Sample sample) {
    String format = "%-16s %9s %12s %10s %10s";
    List<String> lines =
        new ArrayList<>(
            List.of(
                context.format(sample.time),
                format.formatted("operation", "a second", "data", "mean", "99%")));
    for (Rate rate : sample.operations) {
      String data = rate.bytesPerSecond == 0 ? "" : Sizes.format(rate.bytesPerSecond) + "/s";
      lines.add(
          format.formatted(
              rate.operation,
              Math.round(rate.perSecond),
              data,
              time(rate.meanMicros),
              time(rate.p99Micros)));
    }
    lines.add(sample.operations.isEmpty() ? "(idle)" : "");
    context.terminal().clearScreen();
    context.terminal().lines(lines);
  }

  private static String time(double micros) {
    return micros < 10_000 ? Math.round(micros) + " µs" : Math.round(micros / 1000) + " ms";
  }
}
