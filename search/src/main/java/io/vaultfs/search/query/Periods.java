package io.vaultfs.search.query;

import io.vaultfs.fs.VfsException;
import io.vaultfs.text.Ages;
import io.vaultfs.text.TimeText;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what follows {@code modified:}. */
final class Periods {
  private static final Pattern COMPARISON = Pattern.compile("([<>]=?|=|)(.+)");

  private Periods() {}

  /** Empty if the text is no period. */
  static Optional<Filter> parse(String text, Instant now, ZoneId zone) {
    // 6M is an error, and not a word to look for.
    for (String bound : text.split("\\.\\.|[<>=]", -1)) {
      Ages.checkUnits(bound.replaceFirst("(?i)ago$", ""));
    }
    try {
      return Optional.of(period(text.strip().toLowerCase(Locale.ROOT), now, zone));
    } catch (VfsException | DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Filter period(String text, Instant now, ZoneId zone) {
    int dots = text.indexOf("..");
    if (dots >= 0) {
      String first = text.substring(0, dots);
      String last = text.substring(dots + 2);
      return new Filter.Modified(
          first.isEmpty() ? Instant.MIN : span(first, now, zone).from(),
          last.isEmpty() ? Instant.MAX : span(last, now, zone).until());
    }
    Matcher parts = COMPARISON.matcher(text);
    if (!parts.matches()) {
      throw new DateTimeException("no period");
    }
    String operator = parts.group(1);
    Filter.Modified span = span(parts.group(2), now, zone);
    if (isAge(parts.group(2))) {
      // A greater age is an earlier time.
      return operator.startsWith(">")
          ? new Filter.Modified(Instant.MIN, span.from())
          : new Filter.Modified(span.from(), Instant.MAX);
    }
    return switch (operator) {
      case ">" -> new Filter.Modified(span.until(), Instant.MAX);
      case ">=" -> new Filter.Modified(span.from(), Instant.MAX);
      case "<" -> new Filter.Modified(Instant.MIN, span.from());
      case "<=" -> new Filter.Modified(Instant.MIN, span.until());
      default ->
          span.from().equals(span.until()) ? new Filter.Modified(span.from(), Instant.MAX) : span;
    };
  }

  private static boolean isAge(String text) {
    return Ages.tryParse(text).isPresent();
  }

  /** A year, a month or a day, or else one moment. */
  private static Filter.Modified span(String text, Instant now, ZoneId zone) {
    if (text.matches("\\d{4}")) {
      return calendar(Year.parse(text).atDay(1), ChronoUnit.YEARS, zone);
    }
    if (text.matches("\\d{4}-\\d\\d")) {
      return calendar(YearMonth.parse(text).atDay(1), ChronoUnit.MONTHS, zone);
    }
    Instant time = isAge(text) ? now.minus(Ages.parse(text)) : TimeText.parse(text, now, zone);
    return text.matches("\\d{4}-\\d\\d-\\d\\d|today|yesterday")
        ? calendar(LocalDate.ofInstant(time, zone), ChronoUnit.DAYS, zone)
        : new Filter.Modified(time, time);
  }

  private static Filter.Modified calendar(LocalDate first, ChronoUnit unit, ZoneId zone) {
    return new Filter.Modified(
        first.atStartOfDay(zone).toInstant(), first.plus(1, unit).atStartOfDay(zone).toInstant());
  }
}
