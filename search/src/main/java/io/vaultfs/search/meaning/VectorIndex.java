package io.vaultfs.search.meaning;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.StoredFields;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The passages of documents in Lucene's HNSW graphs, which are mapped from disk. Vectors have
 * length 1, so their dot product is their cosine. One thread may change it while another searches.
 */
final class VectorIndex implements AutoCloseable {
  private static final String DOCUMENT = "document";
  private static final String VECTOR = "vector";
  private static final String TEXT = "text";
  private static final String FIRST_LINE = "first";
  private static final String LAST_LINE = "last";
  private static final String STAMP = "stamp";

  /** A search follows at least this many candidates. Fewer would lose true neighbours. */
  private static final int MIN_BEAM = 200;

  private static final int MAX_BEAM = 1 << 16;
  private static final int SHOWN_CHARS = 240;

  private final Directory directory;
  private final IndexWriter writer;

  /** Guarded by this. */
  private DirectoryReader reader;

  /** Fails if what is there is damaged. */
  VectorIndex(Path folder) throws IOException {
    directory = FSDirectory.open(folder);
    IndexWriter opened = null;
    try {
      opened =
          new IndexWriter(
              directory, new IndexWriterConfig().setCommitOnClose(false).setRAMBufferSizeMB(32));
      writer = opened;
      writer.commit();
      reader = DirectoryReader.open(directory);
      for (LeafReaderContext segment : reader.leaves()) {
        segment.reader().checkIntegrity();
      }
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(opened, directory);
      throw e;
    }
  }

  /** What the last commit was given, or 0. */
  synchronized long stamp() throws IOException {
    return Long.parseLong(reader.getIndexCommit().getUserData().getOrDefault(STAMP, "0"));
  }

  synchronized long size() {
    return reader.numDocs();
  }

  /** Replaces a document's passages. With none, it removes the document. */
  void put(long document, List<Passage> passages, List<float[]> vectors) throws IOException {
    writer.deleteDocuments(LongPoint.newExactQuery(DOCUMENT, document));
    for (int i = 0; i < passages.size(); i++) {
      Passage passage = passages.get(i);
      writer.addDocument(
          List.of(
              new LongPoint(DOCUMENT, document),
              new NumericDocValuesField(DOCUMENT, document),
              new KnnFloatVectorField(VECTOR, vectors.get(i), VectorSimilarityFunction.DOT_PRODUCT),
              new StoredField(TEXT, start(passage.text())),
              new StoredField(FIRST_LINE, passage.firstLine()),
              new StoredField(LAST_LINE, passage.lastLine())));
    }
  }

  private static String start(String text) {
    if (text.length() <= SHOWN_CHARS) {
      return text;
    }
    int space = text.lastIndexOf(' ', SHOWN_CHARS);
    return text.substring(
        0,
        space > SHOWN_CHARS / 2
            ? space
            : text.offsetByCodePoints(0, text.codePointCount(0, SHOWN_CHARS)));
  }

  void clear() throws IOException {
    writer.deleteAll();
    commit(0);
  }

  void commit(long stamp) throws IOException {
    writer.setLiveCommitData(Map.of(STAMP, Long.toString(stamp)).entrySet());
    writer.commit();
    DirectoryReader newer = DirectoryReader.open(directory);
    synchronized (this) {
      reader.close();
      reader = newer;
    }
  }

  synchronized List<float[]> vectorsOf(long document) throws IOException {
    List<float[]> vectors = new ArrayList<>();
    for (ScoreDoc hit :
        new IndexSearcher(reader)
            .search(LongPoint.newExactQuery(DOCUMENT, document), Passages.MAX_PASSAGES)
            .scoreDocs) {
      LeafReaderContext segment = segmentOf(hit);
      FloatVectorValues values = segment.reader().getFloatVectorValues(VECTOR);
      values.advance(hit.doc - segment.docBase);
      vectors.add(values.vectorValue().clone());
    }
    return vectors;
  }

  /** The closest documents, closest first. With {@code exact}, every passage is compared. */
  synchronized List<Neighbour> nearest(
      float[] target, @Nullable List<Long> among, int limit, boolean exact) throws IOException {
    IndexSearcher searcher = new IndexSearcher(reader);
    Query filter = among == null ? null : LongPoint.newSetQuery(DOCUMENT, among);
    Map<Long, ScoreDoc> best = new LinkedHashMap<>();
    for (int beam = (int) Math.min(MAX_BEAM, Math.max(MIN_BEAM, 2L * limit)); ; beam *= 4) {
      ScoreDoc[] hits =
          exact
              ? compareAll(target)
              : searcher.search(new KnnFloatVectorQuery(VECTOR, target, beam, filter), beam)
                  .scoreDocs;
      Set<Long> allowed = among == null ? null : Set.copyOf(among);
      best.clear();
      for (int i = 0; i < hits.length && best.size() < limit; i++) {
        long document = documentOf(hits[i]);
        if (allowed == null || allowed.contains(document)) {
          best.putIfAbsent(document, hits[i]);
        }
      }
      if (exact || best.size() == limit || hits.length < beam || beam >= MAX_BEAM) {
        return neighbours(best);
      }
    }
  }

  private ScoreDoc[] compareAll(float[] target) throws IOException {
    List<ScoreDoc> hits = new ArrayList<>();
    for (LeafReaderContext segment : reader.leaves()) {
      FloatVectorValues values = segment.reader().getFloatVectorValues(VECTOR);
      Bits live = segment.reader().getLiveDocs();
      while (values != null && values.nextDoc() != FloatVectorValues.NO_MORE_DOCS) {
        if (live == null || live.get(values.docID())) {
          hits.add(
              new ScoreDoc(
                  segment.docBase + values.docID(),
                  VectorSimilarityFunction.DOT_PRODUCT.compare(target, values.vectorValue())));
        }
      }
    }
    hits.sort(Comparator.comparingDouble(hit -> -hit.score));
    return hits.toArray(ScoreDoc[]::new);
  }

  private LeafReaderContext segmentOf(ScoreDoc hit) {
    return reader.leaves().get(ReaderUtil.subIndex(hit.doc, reader.leaves()));
  }

  private long documentOf(ScoreDoc hit) throws IOException {
    LeafReaderContext segment = segmentOf(hit);
    NumericDocValues numbers = segment.reader().getNumericDocValues(DOCUMENT);
    numbers.advance(hit.doc - segment.docBase);
    return numbers.longValue();
  }

  /** Lucene's score is the cosine brought between 0 and 1. */
  private List<Neighbour> neighbours(Map<Long, ScoreDoc> best) throws IOException {
    List<Neighbour> neighbours = new ArrayList<>();
    StoredFields stored = reader.storedFields();
    for (Map.Entry<Long, ScoreDoc> hit : best.entrySet()) {
      Document fields = stored.document(hit.getValue().doc);
      Passage passage =
          new Passage(
              fields.get(TEXT),
              fields.getField(FIRST_LINE).numericValue().longValue(),
              fields.getField(LAST_LINE).numericValue().longValue());
      neighbours.add(new Neighbour(hit.getKey(), 2.0 * hit.getValue().score - 1, passage));
    }
    return neighbours;
  }

  @Override
  public synchronized void close() throws IOException {
    IOUtils.close(reader, writer, directory);
  }
}
