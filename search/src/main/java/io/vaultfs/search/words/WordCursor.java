package io.vaultfs.search.words;

/**
 * Steps through the words of a text: rows of letters and digits. In scripts that are written
 * without spaces each character is a word, and a longer word is found as a phrase of them.
 */
public final class WordCursor {
  private static final char ESCAPE = 0x1B;
  private static final boolean[] ASCII_WORD = new boolean[128];

  static {
    for (char c = 0; c < ASCII_WORD.length; c++) {
      ASCII_WORD[c] = Character.isLetterOrDigit(c);
    }
  }

  private final String text;
  private int start;
  private int end;

  public WordCursor(String text) {
    this(text, 0);
  }

  public WordCursor(String text, int from) {
    this.text = text;
    this.end = from;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** The word as it is written. */
  public String word() {
    return text.substring(start, end);
  }

  /** Returns false at the end of the text. */
  public boolean next() {
    int at = end;
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c < ASCII_WORD.length ? ASCII_WORD[c] : startsWord(text.codePointAt(at))) {
        start = at;
        end = withSigns(endOfWord(at));
        return true;
      }
      at = c == ESCAPE ? endOfColor(at) : at + 1;
    }
    end = at;
    return false;
  }

  /** The codes that colour a log end in a letter, which is no part of the word after it. */
  private int endOfColor(int escape) {
    int at = escape + 2;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '?') {
      at++;
    }
    return text.startsWith("[", escape + 1) && at < text.length() && text.charAt(at) <= '~'
        ? at + 1
        : escape + 1;
  }

  private int endOfWord(int from) {
    int first = text.codePointAt(from);
    boolean alone = standsAlone(first);
    int at = from + Character.charCount(first);
    while (at < text.length()) {
      int c = text.charAt(at);
      if (c < ASCII_WORD.length) {
        if (alone || !ASCII_WORD[c]) {
          break;
        }
      } else {
        c = text.codePointAt(at);
        if (!attaches(c) && (alone || !Character.isLetterOrDigit(c) || standsAlone(c))) {
          break;
        }
      }
      at += Character.charCount(c);
    }
    return at;
  }

  /** C++ and C# are not C. */
  private int withSigns(int wordEnd) {
    if (wordEnd != start + 1 || "cCfFgG".indexOf(text.charAt(start)) < 0) {
      return wordEnd;
    }
    return wordEnd + (text.startsWith("++", wordEnd) ? 2 : text.startsWith("#", wordEnd) ? 1 : 0);
  }

  private static boolean startsWord(int c) {
    return Character.isLetterOrDigit(c) || standsAlone(c);
  }

  private static boolean standsAlone(int c) {
    if (c < 0x0E00) {
      return false;
    }
    return switch (Character.UnicodeScript.of(c)) {
      case HAN, HIRAGANA, KATAKANA, HANGUL, BOPOMOFO, THAI, LAO, KHMER, MYANMAR ->
          Character.isAlphabetic(c) || Character.isDigit(c);
      // The long vowel of Japanese in both widths, and emoji.
      default -> c == 0x30FC || c == 0xFF70 || (c >= 0x1F300 && c <= 0x1FAFF);
    };
  }

  /**
   * Marks, soft hyphens, the voicing of half-width kana, and the later parts of a Korean syllable.
   */
  private static boolean attaches(int c) {
    int type = Character.getType(c);
    return type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK
        || c == 0x00AD
        || c == 0xFF9E
        || c == 0xFF9F
        || (c >= 0x1160 && c <= 0x11FF);
  }
}
