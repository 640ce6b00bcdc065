package io.vaultfs.search.extract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.ByteText;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * Decodes text that does not say how: UTF-8 or UTF-16 with or without a mark, Shift JIS or
 * Windows-1252. Libraries guess among dozens of encodings, and are often wrong on a line or two.
 */
public final class PlainText {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Charset JAPANESE = Charset.forName("windows-31j");
  private static final int SAMPLE_BYTES = 1 << 20;

  private PlainText() {}

  /** Whether a file with this start is text. */
  static boolean isText(byte[] head) {
    int controls = 0;
    boolean hasLine = false;
    for (byte b : head) {
      // A log can have a row of zeros where a crash lost some of it.
      controls += b == 0 ? (hasLine ? 0 : head.length) : isOddControl(b & 0xFF) ? 1 : 0;
      hasLine |= b == '\n' && controls == 0;
    }
    return controls * 20 <= head.length || utf16(head).isPresent();
  }

  private static boolean isOddControl(int c) {
    return c < ' ' && (c < '\b' || c > '\r') && c != 0x1A && c != 0x1B;
  }

  private static boolean endsLinesWithLineFeedBytes(byte[] head) {
    return utf16(head).isEmpty() && !usesReturnsAlone(new String(head, ISO_8859_1));
  }

  /** Line ends stay as they are, unless they are carriage returns alone. */
  public static String decode(byte[] bytes) {
    byte[] head = Arrays.copyOf(bytes, Math.min(bytes.length, Kind.HEAD_BYTES));
    String text = utf16(head).map(wide -> new String(bytes, wide)).orElseGet(() -> narrow(bytes));
    text = text.startsWith("\uFEFF") ? text.substring(1) : text;
    return !endsLinesWithLineFeedBytes(head) && usesReturnsAlone(text)
        ? text.replace('\r', '\n')
        : text;
  }

  private static boolean usesReturnsAlone(String text) {
    int first = text.indexOf('\r');
    int feed = text.indexOf('\n');
    return first >= 0
        && first < text.length() - 1
        && (feed < 0 || feed >= Kind.HEAD_BYTES)
        && feed != first + 1;
  }

  private static String narrow(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    if (text.indexOf('\uFFFD') < 0) {
      return text;
    }
    char[] chars = ByteText.decode(bytes).toCharArray();
    int stray = 0;
    int valid = 0;
    for (int i = 0; i < chars.length; i++) {
      if (ByteText.isRawByte(chars[i]) && (i == 0 || !Character.isHighSurrogate(chars[i - 1]))) {
        chars[i] = WESTERN.decode(ByteBuffer.wrap(new byte[] {(byte) chars[i]})).get();
        stray++;
      } else if (chars[i] >= 0x80) {
        valid++;
      }
    }
    // A few stray bytes in UTF-8 have come from a western program.
    return stray > valid && isJapanese(bytes) ? new String(bytes, JAPANESE) : new String(chars);
  }

  /** Western text read as Shift JIS has errors, rare kanji, and common ones only here and there. */
  private static boolean isJapanese(byte[] bytes) {
    String text = new String(bytes, 0, Math.min(bytes.length, SAMPLE_BYTES), JAPANESE);
    int likely = 0;
    int unlikely = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int neighbours =
          (i > 0 && isEastAsian(text.charAt(i - 1)) ? 1 : 0)
              + (i + 1 < text.length() && isEastAsian(text.charAt(i + 1)) ? 1 : 0);
      if (c >= 0x3040 && c <= 0x30FF) {
        likely += 2;
      } else if (isEastAsian(c) && neighbours > 0 && !RareKanji.ALL.get(c)) {
        // Half-width kana have the bytes of accented capitals, so a pair proves nothing.
        likely += c >= 0xFF61 ? neighbours - 1 : 1;
      } else if (c >= 0x80) {
        unlikely += c == '\uFFFD' ? 3 : 1;
      }
    }
    return likely > unlikely;
  }

  /** The second level of JIS X 0208. Accented small letters give those, and prose seldom does. */
  private static final class RareKanji {
    static final BitSet ALL = new BitSet();

    static {
      for (int code = 0x989F; code < 0xFCFD; code++) {
        String read = new String(new byte[] {(byte) (code >> 8), (byte) code}, JAPANESE);
        if (read.length() == 1 && read.charAt(0) >= 0x4E00 && read.charAt(0) <= 0x9FFF) {
          ALL.set(read.charAt(0));
        }
      }
    }
  }

  /** Punctuation, kana, ideographs, Korean syllables and the forms of full and half width. */
  private static boolean isEastAsian(char c) {
    return (c >= 0x3000 && c <= 0x30FF)
        || (c >= 0x4E00 && c <= 0x9FFF)
        || (c >= 0xAC00 && c <= 0xD7A3)
        || (c >= 0xFF01 && c <= 0xFF9F);
  }

  private static Optional<Charset> utf16(byte[] head) {
    int mark = head.length < 2 ? 0 : (head[0] & 0xFF) << 8 | (head[1] & 0xFF);
    if (mark == 0xFEFF || mark == 0xFFFE) {
      return Optional.of(mark == 0xFEFF ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    boolean odd = false;
    for (int i = 0; i < head.length && !odd; i++) {
      odd = isOddControl(head[i] & 0xFF);
    }
    int little = odd ? likelihood(head, StandardCharsets.UTF_16LE) : 0;
    int big = odd ? likelihood(head, StandardCharsets.UTF_16BE) : 0;
    return Math.max(little, big) == 0
        ? Optional.empty()
        : Optional.of(little >= big ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE);
  }

  /**
   * How much the bytes look like text in a form of UTF-16, or 0. Any bytes can pass for ideographs,
   * so it takes ASCII, kana or East Asian punctuation to count.
   */
  private static int likelihood(byte[] head, Charset wide) {
    String text = new String(head, 0, head.length & ~1, wide);
    int typical = 0;
    int odd = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (isOddControl(c)) {
        return 0;
      }
      if (c < 0x80 || (c >= 0x3000 && c <= 0x30FF) || c == 0xFF0C) {
        typical++;
      } else if (!(c < 0x1000
          || (c >= 0x1E00 && c < 0x2800)
          || isEastAsian(c)
          || Character.isSurrogate(c))) {
        odd++;
      }
    }
    return odd * 50 <= text.length() && typical * 30 >= text.length() ? typical : 0;
  }
}
