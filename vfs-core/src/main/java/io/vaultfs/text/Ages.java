package io.vaultfs.text;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time, such as {@code 30d}, {@code 1h30m} and {@code 2 weeks}. */
public final class Ages {
  private static final Pattern PART =
      Pattern.compile("\\s*(\\d{1,9}(?:\\.\\d{1,9})?)\\s*([a-z]+)\\s*");
  private static final int MAX_LENGTH = 64;
  private static final Duration MAX = Duration.ofDays(365_000);

  private Ages() {}

  public static Duration parse(String text) {
    return tryParse(text)
        .orElseThrow(
            () ->
                new VfsException(
                    Reason.INVALID, "'" + text + "' is not an age; write it like 30d, 12h or 0s"));
  }

  public static Optional<Duration> tryParse(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    if (lower.equals("0")) {
      return Optional.of(Duration.ZERO);
    }
    if (lower.isEmpty() || lower.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    Matcher part = PART.matcher(lower);
    double seconds = 0;
    for (int at = 0; at < lower.length(); at = part.end()) {
      if (!part.region(at, lower.length()).lookingAt() || secondsIn(part.group(2)) == 0) {
        return Optional.empty();
      }
      seconds += Double.parseDouble(part.group(1)) * secondsIn(part.group(2));
    }
    return seconds > MAX.toSeconds()
        ? Optional.empty()
        : Optional.of(Duration.ofMillis(Math.round(seconds * 1000)));
  }

  private static int secondsIn(String unit) {
    return switch (unit) {
      case "s", "sec", "secs", "second", "seconds" -> 1;
      case "m", "min", "mins", "minute", "minutes" -> 60;
      case "h", "hr", "hrs", "hour", "hours" -> 3600;
      case "d", "day", "days" -> 86_400;
      case "w", "week", "weeks" -> 7 * 86_400;
      case "month", "months" -> 30 * 86_400;
      case "y", "year", "years" -> 365 * 86_400;
      default -> 0;
    };
  }
}
