package io.vaultfs.fuse;

/**
 * Decides how long to poll for the next request before sleeping. Waking a sleeping core costs more
 * than most requests do, and a program that has just been answered usually asks again at once.
 *
 * <p>Polls that find nothing are wasted, or worse, keep the asking program off the core. After a
 * row of them it stops for a number of requests that doubles while trials keep failing.
 */
final class Polling {
  static final long WINDOW_NANOS = 200_000;

  private static final int MISSES_TO_BACK_OFF = 8;
  private static final int MIN_PAUSE_REQUESTS = 8;
  private static final int MAX_PAUSE_REQUESTS = 1024;

  private final boolean possible;
  private int missesInRow;
  private int pauseRequests = MIN_PAUSE_REQUESTS;
  private int pauseLeft;

  Polling(int cores) {
    this.possible = cores > 1;
  }

  /** Whether to poll for the next request. */
  boolean shouldPoll() {
    if (pauseLeft > 0) {
      pauseLeft--;
      return false;
    }
    return possible;
  }

  void hit() {
    missesInRow = 0;
    pauseRequests = Math.max(MIN_PAUSE_REQUESTS, pauseRequests / 2);
  }

  void missed() {
    if (++missesInRow >= MISSES_TO_BACK_OFF) {
      missesInRow = MISSES_TO_BACK_OFF - 1;
      pauseLeft = pauseRequests;
      pauseRequests = Math.min(MAX_PAUSE_REQUESTS, pauseRequests * 2);
    }
  }
}
