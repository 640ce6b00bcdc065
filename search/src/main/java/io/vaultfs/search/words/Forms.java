package io.vaultfs.search.words;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.tartarus.snowball.ext.EnglishStemmer;

/** Gives the forms of words, and remembers recent ones. For one thread at a time. */
public final class Forms {
  private static final int MAX_WORD_CHARS = 64;
  private static final int MAX_REMEMBERED = 200_000;

  /** Accents, Hebrew points, Arabic vowels, soft hyphens and variation selectors. */
  private static final Pattern IGNORED =
      Pattern.compile(
          "[\\u0300-\\u036F\\u0591-\\u05C7\\u064B-\\u065F\\u00AD\\uFE00-\\uFE0F\\s\\p{Punct}&&[^+#]]");

  private final EnglishStemmer stemmer = new EnglishStemmer();
  private final Map<String, Form> remembered = new HashMap<>();

  private final Consumer<String> onWord;

  public Forms() {
    this(word -> {});
  }

  /** {@code onWord} is told of each folded word, at least once. */
  public Forms(Consumer<String> onWord) {
    this.onWord = onWord;
  }

  /**
   * A word in the index. Neither form is empty or holds ASCII other than letters, digits, + and #.
   *
   * @param folded without case, accents and differences of Unicode form
   * @param stem the same without an English ending
   */
  public record Form(String folded, String stem) {}

  public Form of(String word) {
    Form form = remembered.get(word);
    if (form == null) {
      String folded = fold(word);
      form = new Form(folded, stem(folded));
      onWord.accept(folded);
      if (remembered.size() == MAX_REMEMBERED) {
        remembered.clear();
      }
      if (word.length() <= MAX_WORD_CHARS) {
        remembered.put(word, form);
      }
    }
    return form;
  }

  /** The forms of all words of a short text. */
  public List<Form> allOf(String text) {
    List<Form> forms = new ArrayList<>();
    WordCursor cursor = new WordCursor(text);
    while (cursor.next()) {
      forms.add(of(cursor.word()));
    }
    return forms;
  }

  private static String fold(String word) {
    String folded = cut(word, 4 * MAX_WORD_CHARS);
    if (isWithin(folded, '\0', '\u007F')) {
      return cut(folded, MAX_WORD_CHARS).toLowerCase(Locale.ROOT);
    }
    folded = Normalizer.normalize(folded, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
    char[] letters = folded.replace('ς', 'σ').toCharArray();
    char[] ascii = new char[letters.length * 4];
    int length = ASCIIFoldingFilter.foldToASCII(letters, 0, ascii, 0, letters.length);
    folded = IGNORED.matcher(new String(ascii, 0, length).toLowerCase(Locale.ROOT)).replaceAll("");
    folded = cut(Normalizer.normalize(folded, Normalizer.Form.NFC), MAX_WORD_CHARS);
    return folded.isEmpty() ? "\uFFFD" : folded;
  }

  private static String cut(String word, int chars) {
    if (word.length() <= chars) {
      return word;
    }
    return word.substring(0, Character.isLowSurrogate(word.charAt(chars)) ? chars - 1 : chars);
  }

  private String stem(String folded) {
    if (folded.length() < 3 || !isWithin(folded, 'a', 'z')) {
      return folded;
    }
    stemmer.setCurrent(folded);
    stemmer.stem();
    return stemmer.getCurrent();
  }

  private static boolean isWithin(String word, char lowest, char highest) {
    for (int i = 0; i < word.length(); i++) {
      if (word.charAt(i) < lowest || word.charAt(i) > highest) {
        return false;
      }
    }
    return true;
  }
}
