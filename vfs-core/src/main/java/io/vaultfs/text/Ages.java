package io.vaultfs.text;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Lengths of time, such as {@code 30d}, {@code 1h30m} and {@code 2 weeks}. An {@code m} that could
 * be months as well as minutes is refused.
 */
public final class Ages {
  private static final Pattern PART =
      Pattern.compile("\\s*(\\d{1,9}(?:\\.\\d{1,9})?)\\s*([a-zA-Z]+)\\s*");
  private static final int MAX_LENGTH = 64;
  private static final Duration MAX = Duration.ofDays(365_000);
  private static final int MINUTE = 60;
  private static final int MONTH = 30 * 86_400;

  private Ages() {}

  public static Duration parse(String text) {
    checkUnits(text);
    return tryParse(text)
        .orElseThrow(
            () ->
                new VfsException(
                    Reason.INVALID, "'" + text + "' is not an age; write it like 30d, 12h or 0s"));
  }

  /** For an age beyond which history is dropped, where {@code 6m} is not clear enough either. */
  public static Duration parseRetention(String text) {
    if (isAmbiguous(text, true)) {
      throw ambiguous(text);
    }
    return parse(text);
  }

  /** Throws if the text is an age but for its unit. Any other text passes. */
  public static void checkUnits(String text) {
    if (isAmbiguous(text, false)) {
      throw ambiguous(text);
    }
  }

  /** Empty if the text is no age, or is ambiguous. */
  public static Optional<Duration> tryParse(String text) {
    if (text.strip().equals("0")) {
      return Optional.of(Duration.ZERO);
    }
    List<Part> parts = parts(text);
    double seconds = parts.stream().mapToDouble(part -> part.number * part.unitSeconds()).sum();
    return parts.isEmpty() || seconds > MAX.toSeconds() || isAmbiguous(text, false)
        ? Optional.empty()
        : Optional.of(Duration.ofMillis(Math.round(seconds * 1000)));
  }

  /** Whether an m in the text may mean months. See {@link #parseRetention} for the flag. */
  public static boolean isAmbiguous(String text, boolean retention) {
    List<Part> parts = parts(text);
    return IntStream.range(0, parts.size()).anyMatch(i -> mayBeMonths(parts, i, retention));
  }

  /** The longer reading of an ambiguous age. */
  public static Duration withMonths(String text) {
    List<Part> parts = parts(text);
    double seconds = 0;
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      seconds += part.number * (mayBeMonths(parts, i, true) ? MONTH : part.unitSeconds());
    }
    return Duration.ofSeconds(Math.min(MAX.toSeconds(), Math.round(seconds)));
  }

  /** The text with each m written out as minutes. */
  public static String withMinutes(String text) {
    return text.replaceAll("(?i)(?<![a-z])m(?![a-z])", "min");
  }

  /** Units fall from left to right, so the neighbours of an m can tell what it is. */
  private static boolean mayBeMonths(List<Part> parts, int index, boolean retention) {
    Part part = parts.get(index);
    if (!part.unit.equalsIgnoreCase("m") || part.number == 0) {
      return false;
    }
    boolean isLast = index == parts.size() - 1;
    if (!isLast) {
      return parts.get(index + 1).unitSeconds() >= MINUTE;
    }
    if (index > 0) {
      return parts.get(index - 1).unitSeconds() > MONTH;
    }
    // Nobody keeps history for 30 or 90 months, and scripts do keep it for so many minutes.
    boolean isUsualForMonths = part.number < 30 || part.number == 36 || part.number == 48;
    return part.unit.equals("M") || (retention && isUsualForMonths);
  }

  private static VfsException ambiguous(String text) {
    return new VfsException(
        Reason.INVALID,
        "'"
            + text.strip()
            + "' could mean minutes or months; write the unit out, as in 6min or 6months");
  }

  /** Empty if the text is no age. */
  private static List<Part> parts(String text) {
    String age = text.strip();
    if (age.length() > MAX_LENGTH) {
      return List.of();
    }
    List<Part> parts = new ArrayList<>();
    Matcher match = PART.matcher(age);
    for (int at = 0; at < age.length(); at = match.end()) {
      if (!match.region(at, age.length()).lookingAt()) {
        return List.of();
      }
      parts.add(new Part(Double.parseDouble(match.group(1)), match.group(2)));
    }
    return parts.stream().allMatch(part -> part.unitSeconds() > 0) ? parts : List.of();
  }

  private record Part(double number, String unit) {
    int unitSeconds() {
      return secondsIn(unit.toLowerCase(Locale.ROOT));
    }
  }

  private static int secondsIn(String unit) {
    return switch (unit) {
      case "s", "sec", "secs", "second", "seconds" -> 1;
      case "m", "min", "mins", "minute", "minutes" -> MINUTE;
      case "h", "hr", "hrs", "hour", "hours" -> 3600;
      case "d", "day", "days" -> 86_400;
      case "w", "week", "weeks" -> 7 * 86_400;
      case "month", "months" -> MONTH;
      case "y", "year", "years" -> 365 * 86_400;
      default -> 0;
    };
  }
}
