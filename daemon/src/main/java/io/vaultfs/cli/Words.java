package io.vaultfs.cli;

import io.vaultfs.command.UsageException;
import io.vaultfs.text.Spelling;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** A command line split into the command's name and the rest. */
record Words(String name, List<String> arguments) {
  /** Options that every command takes may also come before its name. */
  static Words split(List<String> words) {
    String name = "";
    List<String> arguments = new ArrayList<>();
    int at = 0;
    while (at < words.size() && (name.isEmpty() || Commands.isGroup(name))) {
      String word = words.get(at++);
      if (word.startsWith("-")) {
        arguments.add(word);
        if (word.matches("--vault|--branch|--request-id") && at < words.size()) {
          arguments.add(words.get(at++));
        }
      } else if (word.equals("help") && name.isEmpty()) {
        arguments.add("--help");
      } else {
        name = member(name, word);
      }
    }
    arguments.addAll(words.subList(at, words.size()));
    return new Words(name, arguments);
  }

  private static String member(String group, String word) {
    String name = group.isEmpty() ? word : group + " " + word;
    if (Commands.NAMES.contains(name) || Commands.isGroup(name)) {
      return name;
    }
    String hint =
        Spelling.closest(word, Commands.members(group))
            .map(meant -> "did you mean '" + (group + " " + meant).strip() + "'?")
            .orElse("'" + ("vaultfs " + group).strip() + " --help' lists them");
    throw new UsageException("there is no command '" + name + "'; " + hint);
  }

  /** The arguments with all that is no long option, nor -h, moved behind a {@code --}. */
  List<String> withTextLast(Predicate<String> takesValue) {
    List<String> options = new ArrayList<>();
    List<String> text = new ArrayList<>(List.of("--"));
    Iterator<String> rest = arguments.iterator();
    while (rest.hasNext()) {
      String word = rest.next();
      if (word.equals("--")) {
        rest.forEachRemaining(text::add);
      } else if (word.matches("-h|--[a-z][a-z-]*(=.*)?")) {
        options.add(word);
        if (takesValue.test(word) && rest.hasNext()) {
          options.add(rest.next());
        }
      } else {
        text.add(word);
      }
    }
    options.addAll(text);
    return options;
  }

  boolean isComplete() {
    return Commands.NAMES.contains(name);
  }
}
