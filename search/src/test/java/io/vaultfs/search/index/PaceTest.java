package io.vaultfs.search.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PaceTest {
  private long requests;
  private long nanos;
  private final Pace pace = new Pace(() -> requests, () -> nanos);

  private boolean yieldsAfterSampleOf(long count) {
    nanos += Pace.SAMPLE.toNanos();
    requests += count;
    return pace.shouldYield();
  }

  @Test
  void givesWayToBusyMountsOnly() {
    assertThat(yieldsAfterSampleOf(0)).isTrue();
    nanos += Pace.HEAD_START.toNanos();
    assertThat(yieldsAfterSampleOf(5)).isFalse();
    assertThat(yieldsAfterSampleOf(500)).isTrue();
    assertThat(yieldsAfterSampleOf(0)).isFalse();
  }

  @Test
  void mountThatIsNeverQuietStillGetsSomeIndexing() {
    assertThat(IntStream.range(0, 1000).filter(i -> !yieldsAfterSampleOf(500)).count())
        .isBetween(25L, 40L);
  }
}
