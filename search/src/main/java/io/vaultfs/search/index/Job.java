package io.vaultfs.search.index;

import java.util.function.BooleanSupplier;

/** Work on the index that a {@link JobThread} does in small steps. */
interface Job {
  /** Whether a step would find nothing to do. Any thread may ask. */
  boolean isCaughtUp();

  /** Whether it has put off work that no commit may come to remind it of. */
  default boolean hasPostponed() {
    return false;
  }

  /** What is left to do, as of the last step. */
  long backlog();

  /**
   * Does a little, and returns whether there may be more.
   *
   * @param urgent whether someone is waiting, so that nothing may be put off
   * @param shouldEnd says when to cut the step short
   */
  boolean step(Catalog catalog, boolean urgent, BooleanSupplier shouldEnd);
}
