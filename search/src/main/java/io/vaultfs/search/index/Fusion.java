package io.vaultfs.search.index;

import io.vaultfs.fs.VaultPath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Joins two rankings into one. Each one's scores are spread from 0 to 1, and a file gets the mean
 * of its two. Unlike fusing by rank, that lets a clear winner of either stay one.
 */
final class Fusion {
  /** How far down each ranking is looked at, at the least. */
  static final int DEPTH = 100;

  private Fusion() {}

  /** A file that has the words keeps that match, whose snippet shows them. */
  static List<Ranking.Match> of(
      List<Ranking.Match> byWords, List<Ranking.Match> byMeaning, int limit) {
    Map<VaultPath, Ranking.Match> fused = new HashMap<>();
    for (List<Ranking.Match> ranking : List.of(byWords, byMeaning)) {
      // A short ranking is complete, so what is not in it scores 0, and not just less than its
      // last.
      double floor = ranking.size() < DEPTH ? 0 : ranking.get(ranking.size() - 1).score();
      for (Ranking.Match match : ranking) {
        double range = ranking.get(0).score() - floor;
        double share = range > 0 ? Math.max(0, match.score() - floor) / range / 2 : 0;
        fused.merge(
            match.path(),
            match.withScore(share),
            (first, second) -> first.withScore(first.score() + second.score()));
      }
    }
    return fused.values().stream().sorted(Ranking.BEST_FIRST).limit(limit).toList();
  }
}
