package io.vaultfs.search.engine;

import java.util.List;

/** What a document must have. */
public sealed interface Condition {
  /** One word, or several in a row. Several need {@link Field#NAME} or {@link Field#TEXT}. */
  record Phrase(Field field, List<String> words) implements Condition {}

  /** A word with this start. */
  record Prefix(Field field, String start) implements Condition {}

  /** A word that one or two edits turn into this one. Swapping neighbours is one edit. */
  record Near(Field field, String word, int edits) implements Condition {
    public boolean accepts(String other) {
      return Math.abs(other.length() - word.length()) <= 2 * edits
          && distance(word.codePoints().toArray(), other.codePoints().toArray()) <= edits;
    }

    private static int distance(int[] a, int[] b) {
      int[][] cost = new int[a.length + 1][b.length + 1];
      for (int i = 0; i <= a.length; i++) {
        for (int j = 0; j <= b.length; j++) {
          cost[i][j] = i == 0 || j == 0 ? i + j : cheapest(cost, a, b, i, j);
        }
      }
      return cost[a.length][b.length];
    }

    private static int cheapest(int[][] cost, int[] a, int[] b, int i, int j) {
      int best = Math.min(cost[i - 1][j], cost[i][j - 1]) + 1;
      best = Math.min(best, cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
      boolean swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      return swapped ? Math.min(best, cost[i - 2][j - 2] + 1) : best;
    }
  }

  /** All of one list and none of the other. With nothing required, any document will do. */
  record All(List<Condition> required, List<Condition> excluded) implements Condition {}

  /** At least one. The list is not empty. */
  record Any(List<Condition> choices) implements Condition {}
}
