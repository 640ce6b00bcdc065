package io.vaultfs.search.match;

import io.vaultfs.search.engine.Condition;
import io.vaultfs.search.engine.Field;
import io.vaultfs.search.query.Query;
import io.vaultfs.search.query.Term;
import io.vaultfs.search.words.Forms;
import io.vaultfs.search.words.WordCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the terms of a query into a condition on the index. For one thread at a time. */
public final class Conditions {
  /** Words with nothing but this between them belong together, as in spin_lock or example.org. */
  private static final Pattern JOINER = Pattern.compile("[_.'’@-]*");

  private final Forms forms;

  private final Vocabulary vocabulary;

  public Conditions(Forms forms, Vocabulary vocabulary) {
    this.vocabulary = vocabulary;
    this.forms = forms;
  }

  /** See {@link Query#terms}. */
  public Condition of(List<List<Term>> clauses) {
    List<Condition> required = new ArrayList<>();
    List<Condition> excluded = new ArrayList<>();
    for (List<Term> clause : clauses) {
      if (clause.size() == 1) {
        (clause.get(0).negated() ? excluded : required).add(of(clause.get(0)));
      } else {
        required.add(any(clause.stream().map(this::withSign).toList()));
      }
    }
    return required.size() == 1 && excluded.isEmpty()
        ? required.get(0)
        : new Condition.All(required, excluded);
  }

  private Condition withSign(Term term) {
    return term.negated() ? new Condition.All(List.of(), List.of(of(term))) : of(term);
  }

  private Condition of(Term term) {
    if (term.scope() == Term.Scope.EXTENSION) {
      String extension = Analyzer.extension(forms, term.text());
      return term.match() == Term.Match.PREFIX
          ? new Condition.Prefix(Field.EXTENSION, extension)
          : new Condition.Phrase(Field.EXTENSION, List.of(extension));
    }
    List<List<Forms.Form>> groups = groups(term);
    List<Condition> parts = new ArrayList<>();
    List<Forms.Form> last = groups.get(groups.size() - 1);
    if (term.match() != Term.Match.WORDS && term.match() != Term.Match.PHRASE) {
      parts.add(loosely(term, last.remove(last.size() - 1)));
    }
    for (List<Forms.Form> group : groups) {
      if (!group.isEmpty()) {
        parts.add(any(phrases(term, group)));
      }
    }
    return parts.size() == 1 ? parts.get(0) : new Condition.All(parts, List.of());
  }

  private List<List<Forms.Form>> groups(Term term) {
    List<List<Forms.Form>> groups = new ArrayList<>();
    WordCursor cursor = new WordCursor(term.text());
    for (int end = 0; cursor.next(); end = cursor.end()) {
      boolean joined =
          term.match() == Term.Match.PHRASE
              || JOINER.matcher(term.text()).region(end, cursor.start()).matches();
      if (groups.isEmpty() || !joined) {
        groups.add(new ArrayList<>());
      }
      groups.get(groups.size() - 1).add(forms.of(cursor.word()));
    }
    return groups;
  }

  private static List<Condition> phrases(Term term, List<Forms.Form> words) {
    List<String> stems = words.stream().map(Forms.Form::stem).toList();
    return term.scope() == Term.Scope.NAME
        ? List.of(new Condition.Phrase(Field.NAME, stems))
        : List.of(new Condition.Phrase(Field.NAME, stems), new Condition.Phrase(Field.TEXT, stems));
  }

  /** The word itself is a choice of its own, so that it ranks above those that are like it. */
  private Condition loosely(Term term, Forms.Form form) {
    String word = form.folded();
    List<Condition> choices = new ArrayList<>(phrases(term, List.of(form)));
    if (term.match() == Term.Match.PREFIX) {
      Stream.of(Field.NAME, Field.NAME_SPELLINGS, Field.TEXT, Field.TEXT_SPELLINGS)
          .limit(term.scope() == Term.Scope.NAME ? 2 : 4)
          .forEach(field -> choices.add(new Condition.Prefix(field, word)));
      return any(choices);
    }
    int edits =
        switch (term.match()) {
          case ONE_EDIT -> 1;
          case TWO_EDITS -> 2;
          default -> word.length() < 3 ? 0 : word.length() < 6 ? 1 : 2;
        };
    Set<String> stems =
        vocabulary.near(word, edits).stream()
            .map(near -> forms.of(near).stem())
            .collect(Collectors.toSet());
    Stream.of(Field.NAME, Field.TEXT)
        .limit(stems.isEmpty() ? 0 : term.scope() == Term.Scope.NAME ? 1 : 2)
        .forEach(field -> choices.add(new Condition.OneOf(field, stems)));
    return any(choices);
  }

  private static Condition any(List<Condition> choices) {
    return choices.size() == 1 ? choices.get(0) : new Condition.Any(choices);
  }
}
