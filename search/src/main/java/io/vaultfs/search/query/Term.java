package io.vaultfs.search.query;

/** Text to look for in the index. It holds at least one letter or digit. */
public record Term(Scope scope, Match match, String text, boolean negated) {
  /** Where to look. */
  public enum Scope {
    NAME_OR_TEXT,
    NAME,
    EXTENSION
  }

  /** How the text must occur. */
  public enum Match {
    /** Each of its words, anywhere. Those joined as in {@code foo_bar} must be together. */
    WORDS,
    PHRASE,
    PREFIX,
    /** Within as many edits as suit the word's length. */
    FUZZY,
    ONE_EDIT,
    TWO_EDITS
  }
}
