package io.vaultfs.search.match;

import io.vaultfs.search.engine.Condition;
import io.vaultfs.search.engine.Field;
import io.vaultfs.search.words.Forms;
import io.vaultfs.search.words.WordCursor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the place in a text that shows most of a query. tantivy's own generator is a stub. */
public final class Snippets {
  /** Matches that lie within this many characters can be shown together. */
  private static final int WINDOW_CHARS = 160;

  /** What is shown of the line on each side of the matches. */
  private static final int CONTEXT_CHARS = 60;

  /** How far past the first match it looks for a better place. */
  private static final int SEARCH_CHARS = 32 << 10;

  private final Forms forms;
  private final List<Condition> needles = new ArrayList<>();

  /** The ASCII characters that a match can start with. Testing these first spares most words. */
  private final BitSet initials = new BitSet();

  /** For each needle, which part of the query it stands for. */
  private final List<Integer> parts = new ArrayList<>();

  private final long partCount;

  public Snippets(Forms forms, Condition condition) {
    this.forms = forms;
    collect(condition, -1);
    this.partCount = parts.stream().distinct().count();
  }

  /** The choices of an OR are one part, as any of them shows it. */
  private void collect(Condition condition, int part) {
    if (condition instanceof Condition.All all) {
      all.required().forEach(each -> collect(each, -1));
    } else if (condition instanceof Condition.Any any) {
      int shared = part < 0 ? needles.size() : part;
      any.choices().forEach(each -> collect(each, shared));
    } else if (condition instanceof Condition.Phrase phrase && phrase.field() == Field.TEXT) {
      add(phrase, Set.of(phrase.words().get(0)), part);
    } else if (condition instanceof Condition.Prefix prefix && prefix.field() == Field.TEXT) {
      add(prefix, Set.of(prefix.start()), part);
    } else if (condition instanceof Condition.OneOf set && set.field() == Field.TEXT) {
      add(set, set.words(), part);
    }
  }

  private void add(Condition needle, Set<String> firstWords, int part) {
    parts.add(part < 0 ? needles.size() : part);
    needles.add(needle);
    for (String word : firstWords) {
      initials.set(word.charAt(0));
      initials.set(Character.toUpperCase(word.charAt(0)));
    }
  }

  public Snippet in(String text) {
    Deque<Match> window = new ArrayDeque<>();
    List<Match> best = List.of();
    int bestCount = 0;
    int giveUpAt = Integer.MAX_VALUE;
    WordCursor cursor = new WordCursor(text);
    while (!needles.isEmpty() && cursor.next() && cursor.start() < giveUpAt) {
      char initial = text.charAt(cursor.start());
      if ((initial >= 128 || initials.get(initial)) && addMatches(text, cursor, window)) {
        while (window.element().start < cursor.start() - WINDOW_CHARS) {
          window.remove();
        }
        int count = (int) window.stream().mapToInt(Match::part).distinct().count();
        if (count > bestCount) {
          best = tightest(window);
          bestCount = count;
          giveUpAt = count == partCount ? 0 : Math.min(giveUpAt, cursor.end() + SEARCH_CHARS);
        }
      }
    }
    if (!best.isEmpty()) {
      return around(
          text, best.get(0).start, best.stream().mapToInt(Match::end).max().orElseThrow());
    }
    WordCursor first = new WordCursor(text);
    return first.next() ? around(text, first.start(), first.start()) : Snippet.NONE;
  }

  /** Without the early matches that later ones repeat. */
  private static List<Match> tightest(Deque<Match> window) {
    Map<Integer, Match> last = new HashMap<>();
    window.forEach(match -> last.put(match.part, match));
    return last.values().stream().sorted(Comparator.comparingInt(Match::start)).toList();
  }

  private boolean addMatches(String text, WordCursor cursor, Collection<Match> matches) {
    int before = matches.size();
    Forms.Form form = forms.of(cursor.word());
    for (int i = 0; i < needles.size(); i++) {
      int end = endOfMatch(needles.get(i), form, text, cursor.end());
      if (end >= 0) {
        matches.add(new Match(cursor.start(), end, parts.get(i)));
      }
    }
    return matches.size() > before;
  }

  /** Where a match that starts with a word ends, or -1. */
  private int endOfMatch(Condition needle, Forms.Form first, String text, int wordEnd) {
    if (needle instanceof Condition.Prefix prefix) {
      return first.folded().startsWith(prefix.start()) || first.stem().startsWith(prefix.start())
          ? wordEnd
          : -1;
    }
    if (needle instanceof Condition.OneOf set) {
      return set.words().contains(first.stem()) ? wordEnd : -1;
    }
    List<String> stems = ((Condition.Phrase) needle).words();
    if (!first.stem().equals(stems.get(0))) {
      return -1;
    }
    WordCursor rest = new WordCursor(text, wordEnd);
    boolean matches = true;
    for (int i = 1; matches && i < stems.size(); i++) {
      matches = rest.next() && forms.of(rest.word()).stem().equals(stems.get(i));
    }
    return matches ? rest.end() : -1;
  }

  private Snippet around(String text, int from, int to) {
    int end = Math.min(to, from + 4 * WINDOW_CHARS);
    int start = widen(text, from, -1, CONTEXT_CHARS);
    end = widen(text, end, 1, Math.max(CONTEXT_CHARS, WINDOW_CHARS - (end - start)));
    String piece = text.substring(start, end);
    long firstLine = 1 + lineEnds(text, start);
    String shown = piece.strip().replaceAll("\\s*\\n\\s*", " ");
    return new Snippet(
        shown,
        from == to ? List.of() : highlights(shown),
        firstLine,
        firstLine + lineEnds(piece, piece.length()));
  }

  /** Moves to the edge of the line, or as far as there is room without cutting a word. */
  private static int widen(String text, int from, int step, int room) {
    int whole = from;
    for (int at = from; Math.abs(at - from) <= room; at += step) {
      int next = step < 0 ? at - 1 : at;
      if (next < 0 || next == text.length() || text.charAt(next) == '\n') {
        return at;
      }
      char c = text.charAt(next);
      if (!Character.isSurrogate(c) && (!Character.isLetterOrDigit(c) || c >= 0x2E80)) {
        whole = at;
      }
    }
    return whole;
  }

  private static long lineEnds(String text, int end) {
    long count = 0;
    for (int at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) {
      count++;
    }
    return count;
  }

  private List<Snippet.Span> highlights(String shown) {
    List<Match> matches = new ArrayList<>();
    WordCursor cursor = new WordCursor(shown);
    while (cursor.next()) {
      addMatches(shown, cursor, matches);
    }
    Deque<Snippet.Span> spans = new ArrayDeque<>();
    for (Match match : matches) {
      Snippet.Span joined =
          !spans.isEmpty() && spans.getLast().end() >= match.start
              ? spans.removeLast()
              : new Snippet.Span(match.start, match.end);
      spans.add(new Snippet.Span(joined.start(), Math.max(joined.end(), match.end)));
    }
    return List.copyOf(spans);
  }

  private record Match(int start, int end, int part) {}
}
