package io.vaultfs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CommandsTest {
  static List<String> names() {
    return Commands.NAMES;
  }

  /** Words are split as a shell would, as far as the examples need. */
  @ParameterizedTest
  @MethodSource("names")
  void eachCommandHasAnExampleThatParses(String name) {
    String[] examples = Commands.parser(name).getCommandSpec().usageMessage().footer();
    assertThat(examples).isNotEmpty();
    for (String example : examples) {
      List<String> words =
          Pattern.compile("'([^']*)'|[^\\s)]+")
              .matcher(example.substring(example.indexOf("vaultfs ") + 8))
              .results()
              .map(word -> word.group(word.group(1) == null ? 0 : 1))
              .toList();
      assertThat(Words.split(words).name()).isEqualTo(name);
      assertThat(Dispatcher.parse(Words.split(words)).isUsageHelpRequested()).isFalse();
    }
  }
}
