package io.vaultfs.maintenance;

import io.vaultfs.history.Chronology;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;

/**
 * How one collection treats packs.
 *
 * @param toleratedWaste a pack is rewritten if more than this share of it is garbage
 * @param retires whether a pack that has been emptied is retired instead of deleted
 * @param isDue whether a pack that was retired at a time is to be deleted now
 */
record CollectionPolicy(double toleratedWaste, boolean retires, Predicate<Instant> isDue) {
  /** A pack with less garbage than this is not worth rewriting on request. */
  private static final double WASTE_ON_REQUEST = 0.02;

  private static final double WASTE_IN_BACKGROUND = 0.3;

  static final CollectionPolicy ON_REQUEST =
      new CollectionPolicy(WASTE_ON_REQUEST, false, time -> true);
  static final CollectionPolicy TO_THE_LAST_BYTE = new CollectionPolicy(0, false, time -> true);

  /** For a command that was asked to free something else, and so leaves the grace period alone. */
  static final CollectionPolicy SPARING_RETIRED =
      new CollectionPolicy(WASTE_ON_REQUEST, false, time -> false);

  static CollectionPolicy inBackground(Duration grace, Chronology chronology) {
    return new CollectionPolicy(
        WASTE_IN_BACKGROUND,
        !grace.isZero(),
        time -> chronology.openAge(time).compareTo(grace) >= 0);
  }
}
