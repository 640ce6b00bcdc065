package io.vaultfs.search.index;

import io.vaultfs.search.engine.Scored;
import io.vaultfs.search.match.Snippet;
import io.vaultfs.search.meaning.Neighbour;
import io.vaultfs.search.meaning.Passage;
import io.vaultfs.search.query.Query;
import io.vaultfs.search.worker.MeaningCalls;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One way of finding documents for a query. */
@FunctionalInterface
interface Retriever {
  Duration REPLY_LIMIT = Duration.ofSeconds(30);

  /** The best documents among some, or among all if that is null. */
  Page retrieve(Query query, @Nullable List<Long> among, int wanted);

  /** A document, and the place in it that matched if the way of finding tells. */
  record Found(long document, double score, @Nullable Snippet snippet) {}

  /** Best first. {@code isAll} says that asking for more would give no more. */
  record Page(List<Found> documents, boolean isAll) {}

  static Retriever byWords(IndexFolder folder) {
    return (query, among, wanted) -> {
      List<Scored> hits =
          folder.trusting(folder.worker().search(query.terms(), among, wanted).await(REPLY_LIMIT));
      return new Page(
          hits.stream().map(hit -> new Found(hit.document(), hit.score(), null)).toList(),
          hits.size() < wanted);
    };
  }

  /** The query's other terms, such as {@code ext:} and {@code -word}, still have to hold. */
  static Retriever byMeaning(
      IndexFolder folder, MeaningCalls calls, Function<Query, MeaningCalls.Target> target) {
    return (query, among, wanted) -> {
      List<Neighbour> near =
          calls.nearest(target.apply(query), among, wanted).await(REPLY_LIMIT).orThrow();
      Set<Long> passing = near.stream().map(Neighbour::document).collect(Collectors.toSet());
      if (!query.restrictions().isEmpty()) {
        passing =
            byWords(folder)
                .retrieve(new Query(query.restrictions(), List.of()), List.copyOf(passing), wanted)
                .documents()
                .stream()
                .map(Found::document)
                .collect(Collectors.toSet());
      }
      List<Found> found = new ArrayList<>();
      for (Neighbour each : near) {
        Passage passage = each.passage();
        if (passing.contains(each.document())) {
          found.add(
              new Found(
                  each.document(),
                  each.cosine(),
                  new Snippet(passage.text(), List.of(), passage.firstLine(), passage.lastLine())));
        }
      }
      return new Page(found, near.size() < wanted);
    };
  }
}
