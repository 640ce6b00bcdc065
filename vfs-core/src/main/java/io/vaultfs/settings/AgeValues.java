package io.vaultfs.settings;

import io.vaultfs.text.Ages;
import java.time.Duration;

/**
 * Settings that are ages with an ambiguous unit, such as {@code 6M}. A new one is refused. One that
 * is stored already must not keep the vault from opening, and is read in the way that loses
 * nothing.
 */
final class AgeValues {
  private AgeValues() {}

  /** Throws if a new value is ambiguous in a way that only matters to history. */
  static void checkNew(Setting<?> setting, String text) {
    if (isRetention(setting)) {
      Ages.parseRetention(text);
    }
  }

  static boolean isReadAsMonths(Setting<?> setting, String stored) {
    return keepsData(setting) && isAmbiguous(setting, stored);
  }

  /** The value of any setting. Throws if the text is none. */
  static Object readStored(Setting<?> setting, String stored) {
    if (isReadAsMonths(setting, stored)) {
      return Ages.withMonths(stored);
    }
    return setting.parser().apply(isAmbiguous(setting, stored) ? Ages.withMinutes(stored) : stored);
  }

  static boolean isAmbiguous(Setting<?> setting, String stored) {
    return isAge(setting) && Ages.isAmbiguous(stored, isRetention(setting));
  }

  /** Every commit is kept for an hour by default, so minutes are what is meant there. */
  private static boolean isRetention(Setting<?> setting) {
    return keepsData(setting) && !setting.equals(Setting.EVERY_COMMIT);
  }

  private static boolean keepsData(Setting<?> setting) {
    return isAge(setting) && (setting.isShared() || setting.equals(Setting.GRACE));
  }

  private static boolean isAge(Setting<?> setting) {
    return setting.parser().apply(setting.defaultText()) instanceof Duration;
  }
}
