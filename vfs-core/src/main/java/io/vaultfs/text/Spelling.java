package io.vaultfs.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds what a mistyped word was meant to be. */
public final class Spelling {
  private static final int MAX_LENGTH = 100;

  private Spelling() {}

  /** The known word that is few edits away, or that contains the word. */
  public static Optional<String> closest(String word, Collection<String> known) {
    if (word.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    String lower = word.toLowerCase(Locale.ROOT);
    return known.stream()
        .filter(
            each ->
                distance(lower, each) <= Math.max(2, each.length() / 4)
                    || (lower.length() > 2 && each.contains(lower)))
        .min(Comparator.comparingInt(each -> distance(lower, each)));
  }

  /** How many edits make one word the other: adding, dropping, changing or swapping characters. */
  private static int distance(String a, String b) {
    return distance(a, b, Integer.MAX_VALUE);
  }

  /** The same, or some higher number as soon as it is sure to be over a limit. */
  public static int distance(String a, String b, int limit) {
    int[] older = new int[b.length() + 1];
    int[] old = new int[b.length() + 1];
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int[] spare = older;
      older = old;
      old = row;
      row = spare;
      row[0] = i;
      int least = i;
      for (int j = 1; j <= b.length(); j++) {
        int change = old[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(change, Math.min(old[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
        least = Math.min(least, row[j]);
      }
      if (least > limit) {
        return least;
      }
    }
    return row[b.length()];
  }
}
