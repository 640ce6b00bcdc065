package io.vaultfs.fuse;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PollingTest {
  private static int pollsIn(Polling polling, int requests, boolean paying) {
    int polls = 0;
    for (int i = 0; i < requests; i++) {
      if (polling.shouldPoll()) {
        polls++;
        (paying ? (Runnable) polling::hit : (Runnable) polling::missed).run();
      }
    }
    return polls;
  }

  @Test
  void neverPollsOnOneCore() {
    assertThat(pollsIn(new Polling(1), 1000, true)).isZero();
  }

  @Test
  void backsOffWhileItDoesNotPayAndComesBack() {
    Polling polling = new Polling(2);
    assertThat(pollsIn(polling, 1000, true)).isEqualTo(1000);
    assertThat(pollsIn(polling, 10_000, false)).isLessThan(50);
    assertThat(pollsIn(polling, 10_000, true)).isGreaterThan(8900);
  }
}
