package io.vaultfs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.command.UsageException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Walks over all commands, so that a new one has to decide what its common options mean. */
class ArgumentsTest {
  static List<String> names() {
    return Commands.NAMES;
  }

  private static CommandSpec spec(String name) {
    return Commands.parser(name).getCommandSpec();
  }

  /** With "1" for each argument but the one that is to be empty. */
  private static void check(String name, int empty, String... options) {
    List<String> words = new ArrayList<>(List.of(options));
    for (OptionSpec option : spec(name).options()) {
      if (option.required() && !words.contains(option.longestName())) {
        Collections.addAll(words, option.longestName(), "1");
      }
    }
    for (PositionalParamSpec argument : spec(name).positionalParameters()) {
      words.add(argument.index().min() == empty ? "" : "1");
    }
    Arguments.check(name, Dispatcher.parse(new Words(name, words)));
  }

  private static List<String> commandsThatAccept(String option) {
    List<String> accepting = new ArrayList<>();
    for (String name : names()) {
      try {
        check(name, -1, option, "1");
        accepting.add(name);
      } catch (UsageException e) {
        assertThat(e).hasMessageContaining(option);
      }
    }
    return accepting;
  }

  private static List<String> list(String names) {
    return Stream.of(names.split(",", -1)).map(String::strip).toList();
  }

  @ParameterizedTest
  @MethodSource("names")
  void emptyArgumentIsRefusedUnlessItIsValue(String name) {
    check(name, -1);
    for (PositionalParamSpec argument : spec(name).positionalParameters()) {
      if (List.of("config set VALUE", "meta set VALUE")
          .contains(name + " " + argument.paramLabel())) {
        check(name, argument.index().min());
      } else {
        assertThatThrownBy(() -> check(name, argument.index().min()))
            .isInstanceOf(UsageException.class)
            .hasMessageMatching(".*(is empty|is not a whole number).*");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void optionIsRefusedIfEmptyOrContradicted(String name) {
    for (OptionSpec option : spec(name).options()) {
      String word = option.longestName();
      if (option.arity().max() > 0) {
        assertThatThrownBy(() -> check(name, -1, word, ""))
            .isInstanceOf(UsageException.class)
            .hasMessageMatching(".*(is empty|is not a whole number).*");
      }
      if (option.arity().max() > 0 && !option.isMultiValue()) {
        assertThatThrownBy(() -> check(name, -1, word, "1", word, "2"))
            .hasMessageContaining(word + " is given twice");
      }
    }
  }

  @Test
  void optionMayBeRepeatedWithOneValue() {
    check("purge", -1, "--vault", "v", "--vault", "v", "-y", "--yes");
    assertThatThrownBy(() -> check("purge", -1, "--dry-run", "--dry-run=false"))
        .hasMessageContaining("given twice");
  }

  @Test
  void branchIsTakenOnlyWhereTheResultHoldsForIt() {
    assertThat(commandsThatAccept("--branch"))
        .containsExactlyInAnyOrderElementsOf(
            list(
                """
                mount, status, sync, config get, config list, log, cat, diff, restore, deleted,
                snapshot create, snapshot list, snapshot diff, snapshot rollback, branch create,
                clone, watch, purge, tag add, tag remove, tag list, tag find, tag rename,
                tag delete, tag color, meta set, meta get, meta unset, meta list, search, similar,
                index status, index wait, index rebuild, source add, source sync, seal, verify
                """));
  }

  @Test
  void requestIdIsTakenOnlyWhereItIsKept() {
    assertThat(commandsThatAccept("--request-id"))
        .containsExactlyInAnyOrderElementsOf(
            list(
                """
                config set, restore, snapshot create, snapshot rollback, snapshot delete,
                branch create, branch merge, branch delete, clone, prune, purge, gc, compact,
                tag add, tag remove, tag rename, tag delete, tag color, meta set, meta unset,
                source add, source sync, source remove, backup, adopt, seal
                """));
    check("purge", -1, "--request-id", "1", "--dry-run");
    check("fsck", -1, "--request-id", "1", "--repair");
  }

  @Test
  void valueOfCommonOptionIsNotTakenForTheCommand() {
    assertThat(Words.split(List.of("--branch", "gc", "prune")).name()).isEqualTo("prune");
  }
}
