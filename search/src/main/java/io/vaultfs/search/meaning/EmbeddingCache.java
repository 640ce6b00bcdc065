package io.vaultfs.search.meaning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.sql.Database;
import io.vaultfs.support.LongSet;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Embeddings by the hash of their model and text. It outlives the rest of the index, as it holds
 * what is slow to make, and it knows which contents had each text, so that a purge can clear it.
 */
public final class EmbeddingCache implements AutoCloseable {
  public static final String FILE_NAME = "embeddings.sqlite";

  /** What a row takes beyond its vector. */
  private static final int ROW_BYTES = 160;

  private final Database database;
  private long clock;
  private long rows;

  EmbeddingCache(Path file) {
    database = Database.exclusive(file);
    try {
      database.run(
          "CREATE TABLE IF NOT EXISTS vectors (key BLOB PRIMARY KEY, used INTEGER, checksum INTEGER, vector BLOB)");
      database.run("CREATE INDEX IF NOT EXISTS by_use ON vectors (used)");
      database.run(
          "CREATE TABLE IF NOT EXISTS owners (key BLOB, content INTEGER, PRIMARY KEY (key, content)) WITHOUT ROWID");
      clock = database.number("SELECT coalesce(max(used), 0) FROM vectors");
      rows = database.number("SELECT count(*) FROM vectors");
    } catch (VfsException e) {
      database.close();
      throw e;
    }
  }

  /** Rewrites the file with only what belongs to some contents. No process may have it open. */
  public static void keepOnly(Path file, LongSet contents) {
    try (EmbeddingCache cache = new EmbeddingCache(file)) {
      Database database = cache.database;
      database.atomically(
          () -> {
            database.run("CREATE INDEX by_content ON owners (content)");
            for (long content : database.numbers("SELECT DISTINCT content FROM owners")) {
              if (!contents.contains(content)) {
                database.run("DELETE FROM owners WHERE content = ?", content);
              }
            }
            database.run("DROP INDEX by_content");
            database.run("DELETE FROM vectors WHERE key NOT IN (SELECT key FROM owners)");
          });
      database.run("VACUUM");
    }
  }

  /** The packed vector, from {@code embedder} if it is not here. */
  byte[] get(String model, String text, long content, Supplier<byte[]> embedder) {
    byte[] key = Arrays.copyOf(Hash.digest((model + "\0" + text).getBytes(UTF_8)).bytes(), 16);
    List<Map.Entry<byte[], Integer>> found =
        database.rows(
            "SELECT vector, checksum FROM vectors WHERE key = ?",
            row -> Map.entry(row.getBytes(1), row.getInt(2)),
            new Object[] {key});
    byte[] vector =
        found.stream()
            .filter(row -> Arrays.hashCode(row.getKey()) == row.getValue())
            .map(Map.Entry::getKey)
            .findAny()
            .orElseGet(embedder);
    rows += found.isEmpty() ? 1 : 0;
    database.atomically(
        () -> {
          database.run(
              "REPLACE INTO vectors VALUES (?, ?, ?, ?)",
              key,
              ++clock,
              Arrays.hashCode(vector),
              vector);
          database.run("INSERT OR IGNORE INTO owners VALUES (?, ?)", key, content);
        });
    return vector;
  }

  /** Drops what was used longest ago, until the rest takes about so much. */
  void trim(long maxBytes) {
    long rowBytes =
        ROW_BYTES
            + database.number("SELECT coalesce((SELECT length(vector) FROM vectors LIMIT 1), 0)");
    long excess = rows - maxBytes / rowBytes;
    if (excess > 0) {
      String oldest = " WHERE key IN (SELECT key FROM vectors ORDER BY used LIMIT ?)";
      database.atomically(
          () ->
              List.of("owners", "vectors")
                  .forEach(table -> database.run("DELETE FROM " + table + oldest, excess)));
      rows -= excess;
      if (excess > rows) {
        database.run("VACUUM");
      }
    }
  }

  boolean hasFailed() {
    return database.hasFailed();
  }

  @Override
  public void close() {
    database.close();
  }
}
