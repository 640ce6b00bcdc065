package io.vaultfs.fuse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MeterTest {
  @Test
  void talliesCountsBytesAndTimes() {
    Meter meter = new Meter();
    IntStream.range(0, 99).forEach(i -> meter.record(Request.READ, 1000, 10));
    meter.record(Request.READ, 1_000_000, 10);
    meter.record(Request.RENAME, 1, 0);
    meter.record(Request.RENAME2, Long.MAX_VALUE / 2, 0);
    meter.record(4096, 1, 0);
    Map<String, Meter.Tally> tallies = new HashMap<>();
    meter.addTo(tallies);
    Meter.Tally reads = tallies.get("read");
    assertThat(List.of(reads.count(), reads.bytes(), reads.nanos()))
        .containsExactly(100L, 1000L, 1_099_000L);
    assertThat(reads.nanosAt(0.99)).isBetween(1000L, 1250L);
    assertThat(reads.nanosAt(1)).isBetween(1_000_000L, 1_250_000L);
    assertThat(List.of(tallies.get("rename").count(), tallies.get("other").count()))
        .containsExactly(2L, 1L);
  }
}
