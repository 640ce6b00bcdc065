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
record Disposal(double toleratedWaste, boolean retires, Predicate<Instant> isDue) {
  /** A pack with less garbage than this is not worth rewriting on request. */
  private static final double WASTE_ON_REQUEST = 0.02;

  private static final double WASTE_IN_BACKGROUND = 0.3;

  static final Disposal ON_REQUEST = new Disposal(WASTE_ON_REQUEST, false, time -> true);
  static final Disposal TO_THE_LAST_BYTE = new Disposal(0, false, time -> true);

  /** For a command that was asked to free something else, and so leaves the grace period alone. */
  static final Disposal SPARING_RETIRED = new Disposal(WASTE_ON_REQUEST, false, time -> false);

  static Disposal inBackground(Duration grace, Chronology chronology) {
    return new Disposal(
        WASTE_IN_BACKGROUND,
        !grace.isZero(),
        time -> chronology.openAge(time).compareTo(grace) >= 0);
  }
}
