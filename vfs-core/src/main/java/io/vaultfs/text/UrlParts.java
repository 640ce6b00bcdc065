package io.vaultfs.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An address of the form {@code scheme://authority/path?name=value&...}. */
public record UrlParts(String scheme, String authority, String path, Map<String, String> query) {
  private static final Pattern FORM =
      Pattern.compile("([a-zA-Z][a-zA-Z0-9:+]*)://([^/?]*)/?([^?]*)(?:\\?(.*))?");

  /** Empty if it has another form. Nothing is decoded but the values of the query. */
  public static Optional<UrlParts> parse(String address) {
    Matcher parts = FORM.matcher(address);
    if (!parts.matches() || address.codePoints().anyMatch(Character::isISOControl)) {
      return Optional.empty();
    }
    Map<String, String> query = new TreeMap<>();
    for (String pair : Objects.requireNonNullElse(parts.group(4), "").split("&", -1)) {
      String[] sides = pair.split("=", 2);
      if (!pair.isEmpty()) {
        query.put(sides[0], sides.length == 1 ? "true" : decode(sides[1]));
      }
    }
    return Optional.of(
        new UrlParts(
            parts.group(1).toLowerCase(Locale.ROOT), parts.group(2), parts.group(3), query));
  }

  /** Undoes percent signs. One that starts no escape stands for itself. */
  public static String decode(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }
}
