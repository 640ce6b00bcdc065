package io.vaultfs.search.query;

import io.vaultfs.feed.FileRecord;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A search that the index and the vault can answer between them. In both lists every member must
 * hold, and a member holds if any of its alternatives does.
 */
public record Query(List<List<Term>> terms, List<List<Filter>> filters) {
  /**
   * Reads what a user typed. Only a query past the limits is refused.
   *
   * @param anyWord whether one of the plain words is enough
   * @return queries whose hits together are the answer: none if there is nothing to look for, and
   *     several if an OR joins a filter with text
   */
  public static List<Query> parse(String text, boolean anyWord, Instant now, ZoneId zone) {
    return new QueryParser(text, now, zone).parse(anyWord);
  }

  /** The plain words, which are what a model reads. */
  public String wording() {
    return terms.stream()
        .filter(Query::isPlain)
        .flatMap(List::stream)
        .map(Term::text)
        .collect(Collectors.joining(" "));
  }

  /** The other terms, which narrow down what is found by meaning. */
  public List<List<Term>> restrictions() {
    return terms.stream().filter(clause -> !isPlain(clause)).toList();
  }

  static boolean isPlain(List<Term> clause) {
    return clause.stream()
        .allMatch(term -> !term.negated() && term.scope() == Term.Scope.NAME_OR_TEXT);
  }

  public boolean accepts(FileRecord file) {
    return filters.stream().allMatch(any -> any.stream().anyMatch(each -> each.accepts(file)));
  }
}
