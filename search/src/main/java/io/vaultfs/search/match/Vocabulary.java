package io.vaultfs.search.match;

import io.vaultfs.search.sql.Database;
import io.vaultfs.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The words of letters alone that have been indexed, among which near misses are sought. tantivy's
 * own search for them passes every number and identifier too, and takes ten times as long. One
 * thread may add words while another looks.
 */
public final class Vocabulary implements AutoCloseable {
  private static final int MAX_WORDS = 1_000_000;
  private static final int MAX_LETTERS = 32;

  /** A near miss stands for at most this many words, the closest. */
  private static final int MAX_NEAR = 50;

  private final Database database;
  private long size;

  /** The words of each length that has been asked for. */
  private final Map<Integer, Shelf> shelves = new HashMap<>();

  public Vocabulary(Path file) {
    database = Database.exclusive(file);
    database.run(
        "CREATE TABLE IF NOT EXISTS words (length INTEGER, word TEXT, PRIMARY KEY (length, word)) WITHOUT ROWID");
    size = database.number("SELECT count(*) FROM words");
    database.run("BEGIN");
  }

  /** Takes a folded word. */
  public synchronized void add(String word) {
    if (size < MAX_WORDS
        && word.length() <= MAX_LETTERS
        && word.chars().noneMatch(Character::isDigit)
        && database.run("INSERT OR IGNORE INTO words VALUES (?, ?)", word.length(), word) > 0) {
      size++;
      Optional.ofNullable(shelves.get(word.length())).ifPresent(shelf -> shelf.add(word));
    }
  }

  public synchronized void commit() {
    database.run("COMMIT");
    database.run("BEGIN");
  }

  /** The words that so many edits turn into this one. Swapping neighbours is one edit. */
  synchronized List<String> near(String word, int edits) {
    int letters = lettersOf(word);
    List<Map.Entry<String, Integer>> found = new ArrayList<>();
    for (int length = word.length() - edits; length <= word.length() + edits; length++) {
      Shelf shelf = shelves.computeIfAbsent(length, this::load);
      for (int i = 0; i < shelf.words.size(); i++) {
        // An edit adds at most one letter to the set, and takes at most one away.
        if (Integer.bitCount(shelf.letters[i] & ~letters) <= edits
            && Integer.bitCount(letters & ~shelf.letters[i]) <= edits) {
          int distance = Spelling.distance(word, shelf.words.get(i), edits);
          if (distance <= edits) {
            found.add(Map.entry(shelf.words.get(i), distance));
          }
        }
      }
    }
    return found.stream()
        .sorted(
            Map.Entry.<String, Integer>comparingByValue()
                .thenComparing(each -> each.getKey().charAt(0) != word.charAt(0)))
        .limit(MAX_NEAR)
        .map(Map.Entry::getKey)
        .toList();
  }

  private Shelf load(int length) {
    Shelf shelf = new Shelf();
    database
        .rows("SELECT word FROM words WHERE length = ?", row -> row.getString(1), length)
        .forEach(shelf::add);
    return shelf;
  }

  /** A bit for each letter that a word has. Letters beyond ASCII share them. */
  private static int lettersOf(String word) {
    int letters = 0;
    for (int i = 0; i < word.length(); i++) {
      letters |= 1 << (word.charAt(i) % Integer.SIZE);
    }
    return letters;
  }

  @Override
  public void close() {
    database.close();
  }

  private static final class Shelf {
    final List<String> words = new ArrayList<>();
    int[] letters = new int[16];

    void add(String word) {
      letters =
          words.size() < letters.length ? letters : Arrays.copyOf(letters, 2 * letters.length);
      letters[words.size()] = lettersOf(word);
      words.add(word);
    }
  }
}
