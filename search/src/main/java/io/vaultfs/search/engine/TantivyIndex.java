package io.vaultfs.search.engine;

import io.indextables.tantivy4java.core.DocAddress;
import io.indextables.tantivy4java.core.Document;
import io.indextables.tantivy4java.core.Index;
import io.indextables.tantivy4java.core.IndexWriter;
import io.indextables.tantivy4java.core.Schema;
import io.indextables.tantivy4java.core.SchemaBuilder;
import io.indextables.tantivy4java.core.Searcher;
import io.indextables.tantivy4java.core.Tantivy;
import io.indextables.tantivy4java.result.SearchResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The index on tantivy. A panic in it ends the process, so no argument goes in unchecked. */
final class TantivyIndex implements SearchIndex {
  static final String ID = "id";

  private static final int WRITER_BYTES = 64 << 20;

  private final Path folder;
  private final Index index;
  private final Schema schema;
  private final IndexWriter writer;

  /** Guarded by this. The numbers are those of the documents that it has returned. */
  private Searcher searcher;

  private long openedAt;
  private final Map<Long, Long> numbersByAddress = new HashMap<>();

  TantivyIndex(Path folder) {
    this.folder = folder;
    this.index =
        Files.exists(folder.resolve("meta.json")) ? Index.open(folder.toString()) : create(folder);
    this.schema = index.getSchema();
    this.writer = index.writer(WRITER_BYTES, 1);
    this.searcher = index.searcher();
    // What a killed process had begun to write.
    writer.garbageCollectFiles();
  }

  /** Whether this machine has tantivy's native library, and can run it. */
  static boolean canLoad() {
    try {
      Tantivy.initialize();
      return true;
    } catch (LinkageError e) {
      return false;
    }
  }

  private static Index create(Path folder) {
    try (SchemaBuilder builder = new SchemaBuilder()) {
      builder.addIntegerField(ID, true, true, false);
      for (Field field : Field.values()) {
        String detail = field == Field.NAME || field == Field.TEXT ? "position" : "basic";
        builder.addTextField(field.column(), false, false, "whitespace", detail);
      }
      try (Schema made = builder.build()) {
        return new Index(made, folder.toString(), false);
      }
    }
  }

  @Override
  public String engine() {
    return "tantivy";
  }

  @Override
  public void put(long document, Map<Field, String> fields) {
    remove(document);
    try (Document made = new Document()) {
      made.addInteger(ID, document);
      fields.forEach((field, words) -> made.addText(field.column(), words));
      writer.addDocument(made);
    }
  }

  @Override
  public void remove(long document) {
    writer.deleteDocumentsByTerm(ID, document);
  }

  @Override
  public void commit() {
    writer.commit();
    synchronized (this) {
      reopen();
    }
  }

  private void reopen() {
    openedAt = segmentsChangedAt();
    Searcher newer = index.searcher();
    searcher.close();
    searcher = newer;
    numbersByAddress.clear();
  }

  /** Merges end between commits, and each word costs a look-up in every segment. */
  private long segmentsChangedAt() {
    return folder.resolve("meta.json").toFile().lastModified();
  }

  @Override
  public synchronized long size() {
    return searcher.getNumDocs();
  }

  @Override
  public synchronized List<Scored> search(
      Condition condition, @Nullable List<Long> among, int limit) {
    if (openedAt != segmentsChangedAt()) {
      reopen();
    }
    int wanted = Math.min(limit, searcher.getNumDocs());
    if (wanted <= 0 || (among != null && among.isEmpty())) {
      return List.of();
    }
    List<Scored> hits = new ArrayList<>();
    try (TantivyQueries queries = new TantivyQueries(schema);
        SearchResult result = searcher.search(queries.of(condition, among), wanted)) {
      for (SearchResult.Hit hit : result.getHits()) {
        try (DocAddress address = hit.getDocAddress()) {
          hits.add(new Scored(numberAt(address), hit.getScore()));
        }
      }
    }
    return hits;
  }

  private long numberAt(DocAddress address) {
    return numbersByAddress.computeIfAbsent(
        (long) address.getSegmentOrd() << Integer.SIZE | address.getDoc(),
        key -> {
          try (Document stored = searcher.doc(address)) {
            return ((Number) stored.get(ID).get(0)).longValue();
          }
        });
  }

  @Override
  public void verify() {
    List<String> segments;
    synchronized (this) {
      segments = searcher.getSegmentIds();
    }
    TantivyChecksums.verify(folder, segments);
  }

  @Override
  public synchronized void close() {
    searcher.close();
    writer.close();
    schema.close();
    index.close();
  }
}
