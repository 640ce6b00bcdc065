package io.vaultfs.store;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Iterates over a scan, in pages that start small and grow, unless the rows are large. */
final class Pager<V> implements Iterator<Row<V>> {
  private static final int FIRST_PAGE_ROWS = 16;
  private static final int MAX_PAGE_ROWS = 1024;
  private static final long MAX_PAGE_BYTES = 2 << 20;

  private final Table<V> table;

  private final BiFunction<Key, Integer, List<Row<V>>> scanner;
  private Iterator<Row<V>> page = Collections.emptyIterator();
  private @Nullable Key resumeAt;
  private int pageRows = FIRST_PAGE_ROWS;

  Pager(Table<V> table, Key from, BiFunction<Key, Integer, List<Row<V>>> scanner) {
    this.table = table;
    this.resumeAt = from;
    this.scanner = scanner;
  }

  @Override
  public boolean hasNext() {
    if (!page.hasNext() && resumeAt != null) {
      List<Row<V>> rows = scanner.apply(resumeAt, pageRows);
      resumeAt = rows.size() < pageRows ? null : rows.get(rows.size() - 1).key().next();
      long bytes = 0;
      for (Row<V> row : rows) {
        bytes += table.extraBytes(row.value());
      }
      pageRows =
          bytes * 4 > MAX_PAGE_BYTES ? FIRST_PAGE_ROWS : Math.min(pageRows * 4, MAX_PAGE_ROWS);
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
