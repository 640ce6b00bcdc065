package io.vaultfs.search.engine;

import java.util.Locale;

/** The parts of an indexed document. Each is words with spaces between them. */
public enum Field {
  /** The stems of the file's name, in order. */
  NAME(3),
  /** The stems of its text, in order. */
  TEXT(1),
  /** The words of the name that differ from their stems, for prefixes. */
  NAME_SPELLINGS(3),
  /** The same for the text, each word once. */
  TEXT_SPELLINGS(1),
  EXTENSION(1);

  private final int weight;

  Field(int weight) {
    this.weight = weight;
  }

  /** How much a match here counts in the ranking. */
  int weight() {
    return weight;
  }

  String column() {
    return name().toLowerCase(Locale.ROOT);
  }
}
