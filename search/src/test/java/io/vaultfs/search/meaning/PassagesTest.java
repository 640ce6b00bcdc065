package io.vaultfs.search.meaning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PassagesTest {
  private static List<String> sentences(int count) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(i -> "Sentence " + i + " word".repeat(3 + random.nextInt(20)) + ".")
        .collect(Collectors.toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {" ", "\n", "\r\n\r\n"})
  void coverTheTextAndAnEditChangesFew(String separator) {
    List<String> sentences = sentences(600);
    String text = String.join(separator, sentences);
    List<Passage> before = Passages.of(text);
    assertThat(before.stream().map(Passage::text).collect(Collectors.joining(" ")))
        .isEqualTo(String.join(" ", sentences));
    List<String> lines = text.lines().toList();
    for (Passage passage : before) {
      assertThat(passage.text().length()).isLessThanOrEqualTo(1100);
      assertThat(
              String.join(
                      " ", lines.subList((int) passage.firstLine() - 1, (int) passage.lastLine()))
                  .replaceAll(" +", " "))
          .contains(passage.text());
    }
    sentences.add(100, "A new sentence that was not there before, and moves all that follows it.");
    Set<String> known = before.stream().map(Passage::text).collect(Collectors.toSet());
    assertThat(
            Passages.of(String.join(separator, sentences)).stream()
                .filter(passage -> !known.contains(passage.text()))
                .count())
        .isBetween(1L, 6L);
  }

  @Test
  void textWithNoSpacesOrNoLettersIsBounded() {
    assertThat(Passages.of("字".repeat(1000)))
        .hasSizeGreaterThan(3)
        .allMatch(passage -> passage.text().length() < 280);
    assertThat(Passages.of("x".repeat(5_000_000))).hasSize(Passages.MAX_PASSAGES);
    assertThat(Passages.of("1 2 3\n\n---")).isEmpty();
  }
}
