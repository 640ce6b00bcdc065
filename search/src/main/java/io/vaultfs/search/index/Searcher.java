package io.vaultfs.search.index;

import io.vaultfs.feed.FileTree;
import io.vaultfs.feed.PastFile;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.worker.MeaningCalls;
import java.util.List;
import java.util.Map;

/** Ranks files in each of the ways of searching. For one use, within {@link IndexFolder#using}. */
record Searcher(
    IndexFolder folder, Catalog catalog, FileTree tree, Caller caller, MeaningJob meaning) {
  List<Ranking.Match> rank(SearchRequest request, Map<Long, List<PastFile>> past) {
    if (!request.way().needsVectors()
        || request.queries().stream().allMatch(query -> query.wording().isEmpty())) {
      return new Ranking(Retriever.byWords(folder), catalog, tree, request, caller, past).best();
    }
    boolean exact = request.way() == SearchRequest.Way.EXACT_MEANING;
    Retriever byMeaning =
        Retriever.byMeaning(
            folder,
            meaning.calls(catalog),
            query -> new MeaningCalls.Target(query.wording(), 0, exact));
    if (request.way() != SearchRequest.Way.HYBRID) {
      return best(byMeaning, request);
    }
    SearchRequest deep = request.withLimit(Math.max(Fusion.DEPTH, request.limit()));
    return Fusion.of(best(Retriever.byWords(folder), deep), best(byMeaning, deep), request.limit());
  }

  /** The files whose passages are closest to the mean of one file's. */
  List<Ranking.Match> like(VaultPath path, SearchRequest request) {
    Ino ino = tree.lookup(path);
    if (ino == null) {
      throw new VfsException(Reason.NOT_FOUND, path + " does not exist");
    }
    MeaningCalls.Target target =
        new MeaningCalls.Target("", catalog.documentsOf(ino).stream().findAny().orElse(-1L), false);
    List<Ranking.Match> matches =
        best(
            Retriever.byMeaning(folder, meaning.calls(catalog), any -> target),
            request.withLimit(request.limit() + 1));
    if (matches.isEmpty() && path.startsWith(request.under())) {
      throw new VfsException(
          Reason.INVALID,
          path + " has no text, or is still waiting to be indexed; see 'vaultfs index status'");
    }
    return matches.stream()
        .filter(match -> !match.path().equals(path))
        .limit(request.limit())
        .toList();
  }

  private List<Ranking.Match> best(Retriever retriever, SearchRequest request) {
    return new Ranking(retriever, catalog, tree, request, caller, Map.of()).best();
  }
}
