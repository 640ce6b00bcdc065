package io.vaultfs.command.search;

import io.vaultfs.command.StyledLine;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.search.index.Hit;
import io.vaultfs.search.match.Snippet;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Shows hits: one line each, as grep does. */
record HitPrinter(Terminal terminal) {
  private static final int DEFAULT_LIMIT = 20;
  private static final int MAX_LIMIT = 100_000;

  /**
   * A hit in JSON.
   *
   * @param highlights where each match starts and ends in the snippet, in code points
   */
  record Entry(
      VaultPath path,
      double score,
      String snippet,
      List<Long> lines,
      List<List<Integer>> highlights,
      @Nullable Long version,
      Hit.State state) {
    static Entry of(Hit hit) {
      Snippet snippet = hit.snippet();
      String text = snippet.text();
      return new Entry(
          hit.path(),
          Math.round(hit.score() * 1e6) / 1e6,
          text,
          List.of(snippet.firstLine(), snippet.lastLine()),
          snippet.highlights().stream()
              .map(
                  span ->
                      List.of(
                          text.codePointCount(0, span.start()), text.codePointCount(0, span.end())))
              .toList(),
          hit.version(),
          hit.state());
    }
  }

  static int checkLimit(@Nullable Integer limit) {
    if (limit != null && (limit < 1 || limit > MAX_LIMIT)) {
      throw new UsageException("--limit needs a number from 1 to 100000");
    }
    return limit == null ? DEFAULT_LIMIT : limit;
  }

  void print(List<Hit> hits, boolean byDefaultLimit) {
    hits.forEach(this::print);
    if (hits.isEmpty()) {
      terminal.remark("Nothing found.");
    } else if (byDefaultLimit && hits.size() == DEFAULT_LIMIT) {
      terminal.remark("These are the best " + DEFAULT_LIMIT + "; --limit shows more.");
    }
  }

  private void print(Hit hit) {
    Snippet snippet = hit.snippet();
    StyledLine line = terminal.styled().path(hit.path().toString()).faint(origin(hit));
    if (!snippet.text().isEmpty()) {
      long last = snippet.lastLine();
      line.faint(
          ":" + snippet.firstLine() + (last == snippet.firstLine() ? "" : ":" + last) + ": ");
    }
    String text = snippet.text().replace('\t', ' ');
    int at = 0;
    for (Snippet.Span span : snippet.highlights()) {
      line.plain(text.substring(at, span.start()))
          .highlighted(text.substring(span.start(), span.end()));
      at = span.end();
    }
    line.plain(text.substring(at)).print();
  }

  private static String origin(Hit hit) {
    List<String> notes = new ArrayList<>();
    if (hit.version() != null) {
      notes.add("version " + hit.version());
    }
    if (hit.state() == Hit.State.DELETED
        || (hit.state() == Hit.State.CURRENT && hit.version() != null)) {
      notes.add(hit.state().name().toLowerCase(Locale.ROOT));
    }
    return notes.isEmpty() ? "" : " (" + String.join(", ", notes) + ")";
  }

  void noteBacklog(long backlog) {
    if (backlog > 0) {
      terminal.note(
          "Still to be indexed: "
              + Terminal.count(backlog, "file")
              + ". 'vaultfs index wait' returns when that is done.");
    }
  }
}
