package io.vaultfs.simulation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One line of a script. An empty word is written {@code ''}, and no word has a space. */
record Line(List<String> words) {
  static Line parse(String text) {
    return new Line(
        Stream.of(text.strip().split(" +", -1))
            .map(word -> word.equals("''") ? "" : word)
            .toList());
  }

  String word(int index) {
    return words.get(index);
  }

  int number(int index) {
    return Integer.parseInt(word(index));
  }

  boolean has(String word) {
    return words.contains(word);
  }

  /** The word after an option. */
  Optional<String> option(String name) {
    return has(name) ? Optional.of(word(words.indexOf(name) + 1)) : Optional.empty();
  }

  Line replace(String text, String other) {
    return new Line(words.stream().map(word -> word.replace(text, other)).toList());
  }

  /** The branch that a command is about. */
  String branch() {
    return option("--branch").orElse(Model.MAIN);
  }

  @Override
  public String toString() {
    return words.stream()
        .map(word -> word.isEmpty() ? "''" : word)
        .collect(Collectors.joining(" "));
  }
}
