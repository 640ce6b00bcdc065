package io.vaultfs.search.meaning;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The model, the cache and the vectors together. One thread may change them while another searches.
 */
public final class Meanings implements AutoCloseable {
  /** What the names of the folders of vectors start with. The rest is the model's id. */
  public static final String FOLDER_PREFIX = "vectors-";

  private final Path folder;
  private final Model model;
  private final VectorIndex vectors;
  private @Nullable EmbeddingCache cache;

  /** Deletes the vectors of other models, and its own if they are damaged. */
  public Meanings(Path folder, String modelFolder) throws IOException {
    this.folder = folder;
    this.model = Model.load(modelFolder);
    Path own = folder.resolve(FOLDER_PREFIX + model.id());
    for (Path other : HostFiles.list(folder)) {
      if (other.getFileName().toString().startsWith(FOLDER_PREFIX) && !other.equals(own)) {
        HostFiles.deleteTree(other);
      }
    }
    this.vectors = openVectors(own);
  }

  private static VectorIndex openVectors(Path own) throws IOException {
    try {
      return new VectorIndex(own);
    } catch (IOException | RuntimeException damaged) {
      HostFiles.deleteTree(own);
      return new VectorIndex(own);
    }
  }

  public String model() {
    return model.id();
  }

  public long passages() {
    return vectors.size();
  }

  /**
   * Empties the vectors unless they have had the commit with this stamp. Returns whether they have.
   */
  public boolean keepIfAt(long stamp) throws IOException {
    boolean current = stamp > 0 && vectors.stamp() >= stamp;
    if (!current) {
      vectors.clear();
    }
    return current;
  }

  /** Gives a document the passages of a text, or none. Returns how many the model had to embed. */
  public long put(long document, long content, String text) throws IOException {
    List<Passage> passages = Passages.of(text);
    AtomicLong embedded = new AtomicLong();
    List<float[]> found = new ArrayList<>();
    for (Passage passage : passages) {
      Supplier<byte[]> embedder =
          () -> {
            embedded.incrementAndGet();
            return Vectors.pack(model.embed(passage.text()));
          };
      found.add(
          Vectors.unpack(
              withCache(open -> open.get(model.id(), passage.text(), content, embedder))));
    }
    vectors.put(document, passages, found);
    return embedded.get();
  }

  /** A cache that fails is made anew, which costs only time. */
  private <T> T withCache(Function<EmbeddingCache, T> work) throws IOException {
    Path file = folder.resolve(EmbeddingCache.FILE_NAME);
    try {
      cache = cache != null ? cache : new EmbeddingCache(file);
      return work.apply(cache);
    } catch (VfsException e) {
      if (e.reason() == Reason.NO_SPACE || (cache != null && !cache.hasFailed())) {
        throw e;
      }
      Optional.ofNullable(cache).ifPresent(EmbeddingCache::close);
      Files.deleteIfExists(Path.of(file + "-wal"));
      Files.deleteIfExists(file);
      cache = new EmbeddingCache(file);
      return work.apply(cache);
    }
  }

  public void commit(long stamp, long maxCacheBytes) throws IOException {
    vectors.commit(stamp);
    withCache(
        open -> {
          open.trim(maxCacheBytes);
          return true;
        });
  }

  /**
   * The documents that are closest to a text or, if that is empty, to the document {@code like}.
   */
  public List<Neighbour> nearest(
      String text, long like, @Nullable List<Long> among, int limit, boolean exact)
      throws IOException {
    List<float[]> parts =
        text.isEmpty() ? vectors.vectorsOf(like) : List.<float[]>of(model.embed(text));
    return parts.isEmpty() ? List.of() : vectors.nearest(Vectors.mean(parts), among, limit, exact);
  }

  @Override
  public void close() throws IOException {
    Optional.ofNullable(cache).ifPresent(EmbeddingCache::close);
    vectors.close();
  }
}
