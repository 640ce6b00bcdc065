package io.vaultfs.text;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Moments in time, in the ways that commands and {@code .vault/at} accept. */
public final class TimeText {
  private static final Pattern DATE_AND_TIME =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d|today|yesterday)?[t _]?"
              + "(?:(\\d\\d?)[:-](\\d\\d)(?:[:-](\\d\\d)(?:[.,](\\d{1,9}))?)?)?"
              + " ?(z|utc|[+-]\\d\\d(?::?\\d\\d)?)?");
  private static final Pattern BASIC =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)t(\\d\\d)(\\d\\d)(\\d\\d)(.*)");

  private TimeText() {}

  public static Instant parse(String text, Instant now, ZoneId zone) {
    Ages.checkUnits(text.strip().replaceFirst("(?i)ago$", "").replaceFirst("(?i)^an? ", "1 "));
    try {
      return tryParse(text.strip().toLowerCase(Locale.ROOT), now, zone)
          .orElseThrow(() -> new DateTimeException("unknown form"));
    } catch (DateTimeException e) {
      throw new VfsException(
          Reason.INVALID,
          "'"
              + text
              + "' is not a time; write it like '2026-12-20 14:00', 'yesterday' or '10 minutes ago'",
          e);
    }
  }

  private static Optional<Instant> tryParse(String text, Instant now, ZoneId zone) {
    if (text.equals("now")) {
      return Optional.of(now);
    }
    if (text.equals("yesterday")) {
      return Optional.of(now.atZone(zone).minusDays(1).toInstant());
    }
    if (text.endsWith("ago")) {
      String age = text.substring(0, text.length() - 3).replaceFirst("^an? ", "1 ");
      return Ages.tryParse(age).map(now::minus);
    }
    Matcher parts = DATE_AND_TIME.matcher(BASIC.matcher(text).replaceFirst("$1-$2-$3t$4:$5:$6$7"));
    if (!parts.matches() || (parts.group(1) == null && parts.group(2) == null)) {
      return Optional.empty();
    }
    ZoneId place =
        parts.group(6) == null ? zone : ZoneId.of(parts.group(6).toUpperCase(Locale.ROOT));
    LocalDate today = LocalDate.ofInstant(now, place);
    LocalDate date =
        switch (Objects.requireNonNullElse(parts.group(1), "today")) {
          case "today" -> today;
          case "yesterday" -> today.minusDays(1);
          default -> LocalDate.parse(parts.group(1));
        };
    String nanos = (Objects.requireNonNullElse(parts.group(5), "") + "000000000").substring(0, 9);
    LocalTime time =
        LocalTime.of(number(parts, 2), number(parts, 3), number(parts, 4), Integer.parseInt(nanos));
    return Optional.of(ZonedDateTime.of(date, time, place).toInstant());
  }

  private static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  /** Such as {@code 2026-12-20 14:03:11}. */
  public static String format(Instant time, ZoneId zone) {
    LocalDateTime local = LocalDateTime.ofInstant(time, zone).withNano(0);
    return local.toLocalDate() + " " + local.toLocalTime() + (local.getSecond() == 0 ? ":00" : "");
  }

  /** Such as {@code 2026-12-20T14-03-11}, which every file system can hold in a name. */
  public static String formatForName(Instant time, ZoneId zone) {
    return format(time, zone).replace(' ', 'T').replace(':', '-');
  }
}
