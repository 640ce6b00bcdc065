package io.vaultfs.search.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryTest {
  private static final Instant NOW = Instant.parse("2030-06-15T12:00:00Z");

  private static List<Query> parse(String text) {
    return Query.parse(text, false, NOW, ZoneOffset.ofHours(2));
  }

  @ParameterizedTest
  @CsvSource({
    "2029, 2028-12-31T22:00:00Z, 2029-12-31T22:00:00Z",
    "2030-02, 2030-01-31T22:00:00Z, 2030-02-28T22:00:00Z",
    "today, 2030-06-14T22:00:00Z, 2030-06-15T22:00:00Z",
    "yesterday, 2030-06-13T22:00:00Z, 2030-06-14T22:00:00Z",
    ">2030-01-01, 2030-01-01T22:00:00Z,",
    ">=2030-01-01, 2029-12-31T22:00:00Z,",
    "<2030, , 2029-12-31T22:00:00Z",
    "2028..2029-03, 2027-12-31T22:00:00Z, 2029-03-31T22:00:00Z",
    "7d, 2030-06-08T12:00:00Z,",
    "<1h, 2030-06-15T11:00:00Z,",
    ">1h, , 2030-06-15T11:00:00Z",
    "'\"10 minutes ago\"', 2030-06-15T11:50:00Z,",
  })
  void periodsAreInTheUsersZone(String text, Instant from, Instant until) {
    assertThat(parse("modified:" + text).get(0).filters())
        .containsExactly(
            List.of(
                new Filter.Modified(
                    from == null ? Instant.MIN : from, until == null ? Instant.MAX : until)));
  }

  @Test
  void whatIsNoPeriodIsWords() {
    assertThat(parse("modified:starch").get(0).terms())
        .containsExactly(
            List.of(new Term(Term.Scope.NAME_OR_TEXT, Term.Match.WORDS, "modified:starch", false)));
  }

  @Test
  void orBetweenTagAndWordMakesTwoQueries() {
    List<Query> queries = parse("-tag:\"on hold\" OR word");
    assertThat(queries).hasSize(2);
    assertThat(queries.get(0).filters()).isEmpty();
    assertThat(queries.get(1).filters())
        .containsExactly(List.of(new Filter.Not(new Filter.Tagged("on hold"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "\"", "\"\"", "-", "*", "~ ++"})
  void punctuationAloneAsksForNothing(String text) {
    assertThat(parse(text)).isEmpty();
  }

  @Test
  void limitsAreStated() {
    assertThatThrownBy(() -> parse("x".repeat(4097))).hasMessageContaining("4,096 characters");
    assertThatThrownBy(() -> parse("x ".repeat(257))).hasMessageContaining("256 words");
    assertThatThrownBy(() -> parse("x OR tag:y ".repeat(5))).hasMessageContaining("four ORs");
  }
}
