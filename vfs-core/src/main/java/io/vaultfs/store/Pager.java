package io.vaultfs.store;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Iterates over a scan, in pages that start small and grow. */
final class Pager<V> implements Iterator<Row<V>> {
  private static final int FIRST_PAGE_ROWS = 16;
  private static final int MAX_PAGE_ROWS = 1024;

  private final BiFunction<Key, Integer, List<Row<V>>> scanner;
  private Iterator<Row<V>> page = Collections.emptyIterator();
  private @Nullable Key resumeAt;
  private int pageRows = FIRST_PAGE_ROWS;

  Pager(Key from, BiFunction<Key, Integer, List<Row<V>>> scanner) {
    this.resumeAt = from;
    this.scanner = scanner;
  }

  @Override
  public boolean hasNext() {
    if (!page.hasNext() && resumeAt != null) {
      List<Row<V>> rows = scanner.apply(resumeAt, pageRows);
      resumeAt = rows.size() < pageRows ? null : rows.get(rows.size() - 1).key().next();
      pageRows = Math.min(pageRows * 4, MAX_PAGE_ROWS);
      page = rows.iterator();
    }
    return page.hasNext();
  }

  @Override
  public Row<V> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return page.next();
  }
}
