package io.vaultfs.search.query;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.words.WordCursor;
import io.vaultfs.tags.Tag;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the syntax in {@code docs/search.md}. Whatever is not syntax is words. For one use. */
final class QueryParser {
  private static final int MAX_LENGTH = 4096;
  private static final int MAX_PARTS = 256;

  /** Each doubles the number of queries. */
  private static final int MAX_MIXED_CLAUSES = 4;

  private static final Pattern PART =
      Pattern.compile(
          "(-(?=[^-\\s]))?(?:((?i:tag|name|ext|modified)):(?=\\S))?(?:[\"“„]([^\"“”]*)[\"“”]|(\\S+))",
          Pattern.UNICODE_CHARACTER_CLASS);
  private static final Pattern SUFFIX = Pattern.compile("(\\*|~[12]?)$");

  private final String text;
  private final Instant now;
  private final ZoneId zone;

  QueryParser(String text, Instant now, ZoneId zone) {
    if (text.length() > MAX_LENGTH) {
      throw new VfsException(Reason.INVALID, "a query is limited to 4,096 characters");
    }
    this.text = text;
    this.now = now;
    this.zone = zone;
  }

  List<Query> parse(boolean anyWord) {
    List<Clause> clauses = clauses();
    if (anyWord) {
      Clause words = new Clause();
      clauses.stream().filter(Clause::isPlain).forEach(each -> words.terms.addAll(each.terms));
      clauses.removeIf(Clause::isPlain);
      clauses.add(words);
    }
    clauses.removeIf(clause -> clause.terms.isEmpty() && clause.filters.isEmpty());
    if (clauses.stream().filter(c -> !c.terms.isEmpty() && !c.filters.isEmpty()).count()
        > MAX_MIXED_CLAUSES) {
      throw new VfsException(
          Reason.INVALID, "a query is limited to four ORs between words and tag: or modified:");
    }
    List<Query> queries = clauses.isEmpty() ? List.of() : List.of(new Query(List.of(), List.of()));
    for (Clause clause : clauses) {
      queries = queries.stream().flatMap(clause::addedTo).toList();
    }
    return queries;
  }

  private List<Clause> clauses() {
    List<MatchResult> parts = PART.matcher(text).results().toList();
    if (parts.size() > MAX_PARTS) {
      throw new VfsException(Reason.INVALID, "a query is limited to 256 words");
    }
    List<Clause> clauses = new ArrayList<>();
    boolean joined = false;
    for (int i = 0; i < parts.size(); i++) {
      String word = parts.get(i).group();
      if ((word.equals("OR") || word.equals("AND")) && i > 0 && i < parts.size() - 1) {
        joined = word.equals("OR");
        continue;
      }
      if (!joined) {
        clauses.add(new Clause());
      }
      add(parts.get(i), clauses.get(clauses.size() - 1));
      joined = false;
    }
    return clauses;
  }

  private void add(MatchResult part, Clause clause) {
    boolean negated = part.group(1) != null;
    String field = Objects.requireNonNullElse(part.group(2), "").toLowerCase(Locale.ROOT);
    boolean quoted = part.group(3) != null;
    String value = part.group(quoted ? 3 : 4);
    Optional<Filter> filter =
        switch (field) {
          case "tag" -> Optional.of(new Filter.Tagged(Tag.canonical(value.replace('\0', ' '))));
          case "modified" -> Periods.parse(value, now, zone);
          default -> Optional.empty();
        };
    if (filter.isPresent()) {
      clause.filters.add(negated ? new Filter.Not(filter.get()) : filter.get());
      return;
    }
    Term.Scope scope =
        switch (field) {
          case "name" -> Term.Scope.NAME;
          case "ext" -> Term.Scope.EXTENSION;
          default -> Term.Scope.NAME_OR_TEXT;
        };
    String words = field.equals("modified") ? field + ":" + value : value;
    Matcher suffix = SUFFIX.matcher(words);
    Term.Match match = quoted ? Term.Match.PHRASE : Term.Match.WORDS;
    if (!quoted && suffix.find()) {
      match = matchOf(suffix.group());
      words = words.substring(0, suffix.start());
    }
    boolean isList = scope == Term.Scope.EXTENSION && !negated;
    for (String choice : isList ? words.split(",", -1) : new String[] {words}) {
      if (new WordCursor(choice).next()) {
        clause.terms.add(new Term(scope, match, choice, negated));
      }
    }
  }

  private static Term.Match matchOf(String suffix) {
    return switch (suffix) {
      case "*" -> Term.Match.PREFIX;
      case "~1" -> Term.Match.ONE_EDIT;
      case "~2" -> Term.Match.TWO_EDITS;
      default -> Term.Match.FUZZY;
    };
  }

  /** Parts that are joined by OR. */
  private static final class Clause {
    final List<Term> terms = new ArrayList<>();
    final List<Filter> filters = new ArrayList<>();

    boolean isPlain() {
      return filters.isEmpty() && Query.isPlain(terms);
    }

    Stream<Query> addedTo(Query query) {
      List<Query> queries = new ArrayList<>();
      if (!terms.isEmpty()) {
        queries.add(new Query(plus(query.terms(), terms), query.filters()));
      }
      if (!filters.isEmpty()) {
        queries.add(new Query(query.terms(), plus(query.filters(), filters)));
      }
      return queries.stream();
    }

    private static <T> List<List<T>> plus(List<List<T>> all, List<T> one) {
      return Stream.concat(all.stream(), Stream.of(List.copyOf(one))).toList();
    }
  }
}
