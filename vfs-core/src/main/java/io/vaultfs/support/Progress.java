package io.vaultfs.support;

/** Hears how far long work has come, and can end it early. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (stage, count) -> {};

  /**
   * Called often, between steps that each leave the vault whole. It may throw to end the work.
   *
   * @param count the things done so far in this stage
   */
  void report(String stage, long count);

  /** Something to run for each thing done in a stage. */
  default Runnable counter(String stage) {
    long[] count = {0};
    return () -> report(stage, ++count[0]);
  }
}
