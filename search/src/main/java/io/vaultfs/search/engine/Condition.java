package io.vaultfs.search.engine;

import java.util.List;
import java.util.Set;

/** What a document must have. */
public sealed interface Condition {
  /** One word, or several in a row. Several need {@link Field#NAME} or {@link Field#TEXT}. */
  record Phrase(Field field, List<String> words) implements Condition {}

  /** A word with this start. */
  record Prefix(Field field, String start) implements Condition {}

  /** Any of many words, with one score for all. Much quicker than {@link Any}. Not empty. */
  record OneOf(Field field, Set<String> words) implements Condition {}

  /** All of one list and none of the other. With nothing required, any document will do. */
  record All(List<Condition> required, List<Condition> excluded) implements Condition {}

  /** At least one. The list is not empty. */
  record Any(List<Condition> choices) implements Condition {}
}
