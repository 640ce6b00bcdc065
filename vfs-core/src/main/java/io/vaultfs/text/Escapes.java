package io.vaultfs.text;

import io.vaultfs.fs.ByteText;
import java.util.HexFormat;
import java.util.function.IntFunction;

/**
 * Makes {@link ByteText} safe to show: a name must not be able to move the cursor or forge a line.
 */
public final class Escapes {
  private Escapes() {}

  public static String forTerminal(String text) {
    return replaceUnsafe(
        text,
        c ->
            switch (c) {
              case '\n' -> "\\n";
              case '\r' -> "\\r";
              case '\t' -> "\\t";
              default ->
                  c < 0x80 || ByteText.isRawByte(c) ? "\\x" + hex(c).substring(2) : "\\u" + hex(c);
            });
  }

  /** For JSON that is valid already. A byte that is not UTF-8 becomes an escaped lone surrogate. */
  public static String forJson(String json) {
    return replaceUnsafe(json, c -> c == '\n' ? "\n" : "\\u" + hex(c));
  }

  private static String replaceUnsafe(String text, IntFunction<String> escape) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      if (isUnsafe(c)) {
        safe.append(escape.apply(c));
      } else {
        safe.appendCodePoint(c);
      }
    }
    return safe.toString();
  }

  /** Controls, stray bytes, line separators, and marks that reverse the direction of text. */
  private static boolean isUnsafe(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.SURROGATE
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  private static String hex(int c) {
    return HexFormat.of().toHexDigits((char) c);
  }
}
