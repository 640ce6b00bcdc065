package io.vaultfs.search.index;

import io.vaultfs.fs.VfsException;
import io.vaultfs.search.match.Snippet;
import io.vaultfs.search.query.Term;
import io.vaultfs.search.worker.Reply;
import io.vaultfs.search.worker.Worker;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Gives matches their snippets, from the content that the files have now. */
record SnippetBuilder(IndexFolder folder, Catalog catalog, TextReader texts) {
  /** Most matches are early in a file, so the rest of it is read only if this much has none. */
  private static final long FIRST_BYTES = 96 << 10;

  /** This many requests are sent ahead, so that the daemon reads while the child works. */
  private static final int WINDOW = 8;

  List<Hit> quote(List<Ranking.Match> matches) {
    List<Hit> hits = new ArrayList<>();
    Deque<Worker.Call<Snippet>> calls = new ArrayDeque<>();
    for (Ranking.Match match : matches) {
      while (calls.size() < WINDOW && hits.size() + calls.size() < matches.size()) {
        calls.add(ask(matches.get(hits.size() + calls.size()), FIRST_BYTES));
      }
      Snippet snippet = calls.remove().await(Retriever.REPLY_LIMIT).orThrow();
      if (snippet.highlights().isEmpty()
          && match.file().content().size() > FIRST_BYTES
          && hasWords(match)) {
        snippet = ask(match, Long.MAX_VALUE).await(Retriever.REPLY_LIMIT).orThrow();
      }
      hits.add(new Hit(match.path(), match.score(), snippet, match.version(), match.state()));
    }
    return hits;
  }

  private static boolean hasWords(Ranking.Match match) {
    return match.query().terms().stream()
        .flatMap(List::stream)
        .anyMatch(term -> term.scope() == Term.Scope.NAME_OR_TEXT && !term.negated());
  }

  private Worker.Call<Snippet> ask(Ranking.Match match, long maxBytes) {
    Snippet known = match.found().snippet();
    if (known != null) {
      return limit -> new Reply.Answer<>(known);
    }
    Worker.Text source;
    try {
      source =
          texts.readCheaply(catalog, Item.of(match.path().name(), match.file()), maxBytes).source();
    } catch (VfsException damagedOrJustPruned) {
      source = Worker.Text.NONE;
    }
    return folder.worker().snippet(match.query().terms(), source);
  }
}
