package io.vaultfs.search.index;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.search.query.Query;
import java.util.List;

/**
 * What to search for, and where.
 *
 * @param queries from {@link Query#parse}; for any way but by words, with any word being enough
 */
public record SearchRequest(List<Query> queries, VaultPath under, int limit, Way way) {
  /** How to search. */
  public enum Way {
    WORDS,
    /** By words, also in old versions, deleted files and the trash. */
    HISTORY,
    MEANING,
    /** The same, comparing every passage. It is slower, and the measure of the graph's recall. */
    EXACT_MEANING,
    HYBRID;

    public boolean needsVectors() {
      return this != WORDS && this != HISTORY;
    }
  }

  boolean history() {
    return way == Way.HISTORY;
  }

  SearchRequest withLimit(int other) {
    return new SearchRequest(queries, under, other, way);
  }
}
