package io.vaultfs.search.engine;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An inverted index of documents with numbers. One thread may change it while another searches. */
public interface SearchIndex extends AutoCloseable {
  /** What {@code index status} calls it. */
  String engine();

  /** Adds a document, in place of any with its number. A field that is missing is empty. */
  void put(long document, Map<Field, String> fields);

  void remove(long document);

  /** Makes the changes so far durable, and searches see them. */
  void commit();

  /** How many documents a search could find. */
  long size();

  /**
   * The best matches, best first.
   *
   * @param among the only documents to consider, or null for all
   */
  List<Scored> search(Condition condition, @Nullable List<Long> among, int limit);

  /** Reads all that is stored, and throws if some of it is damaged. */
  void verify();

  /** Drops the changes since the last commit. */
  @Override
  void close();
}
