package io.vaultfs.search.engine;

import io.vaultfs.fs.VfsException;
import io.vaultfs.search.sql.Database;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The index on SQLite's FTS5, for machines on which tantivy cannot run. */
final class Fts5Index implements SearchIndex {
  private static final String COLUMNS =
      Stream.of(Field.values()).map(Field::column).collect(Collectors.joining(", "));
  private static final String WEIGHTS =
      Stream.of(Field.values()).map(field -> "" + field.weight()).collect(Collectors.joining(", "));

  /** FTS5 has no query for all rows, so each has this word in a column of its own. */
  private static final String EVERY_ROW = "every : x";

  private final Database writer;
  private final Database reader;

  Fts5Index(Path file) {
    writer = Database.shared(file);
    // FTS5 is quick only when row numbers rise, and those of documents are random.
    writer.run(
        "CREATE TABLE IF NOT EXISTS numbers (row INTEGER PRIMARY KEY AUTOINCREMENT, document UNIQUE)");
    writer.run(
        "CREATE VIRTUAL TABLE IF NOT EXISTS words USING fts5("
            + COLUMNS
            + ", every, content = '', contentless_delete = 1, tokenize = \"ascii tokenchars '+#'\")");

    writer.run("BEGIN");
    reader = Database.shared(file);
  }

  @Override
  public String engine() {
    return "fts5";
  }

  @Override
  public void put(long document, Map<Field, String> fields) {
    remove(document);
    writer.run("INSERT INTO numbers (document) VALUES (?)", document);
    writer.run(
        "INSERT INTO words (rowid, "
            + COLUMNS
            + ", every) VALUES (last_insert_rowid(), "
            + "?, ".repeat(Field.values().length)
            + "'x')",
        Stream.of(Field.values()).map(field -> fields.getOrDefault(field, "")).toArray());
  }

  @Override
  public void remove(long document) {
    for (long row : writer.numbers("SELECT row FROM numbers WHERE document = ?", document)) {
      writer.run("DELETE FROM words WHERE rowid = ?", row);
      writer.run("DELETE FROM numbers WHERE row = ?", row);
    }
  }

  @Override
  public void commit() {
    writer.run("COMMIT");
    writer.run("BEGIN");
  }

  @Override
  public long size() {
    return reader.number("SELECT count(*) FROM numbers");
  }

  @Override
  public List<Scored> search(Condition condition, @Nullable List<Long> among, int limit) {
    return reader.rows(
        "SELECT document, -bm25(words, "
            + WEIGHTS
            + ", 0) AS score"
            + " FROM words CROSS JOIN numbers ON row = words.rowid WHERE words MATCH ?1"
            + " AND (?2 IS NULL OR document IN (SELECT value FROM json_each(?2)))"
            + " ORDER BY score DESC LIMIT ?3",
        row -> new Scored(row.getLong(1), row.getDouble(2)),
        expression(condition),
        among == null ? null : among.toString(),
        Math.max(0, limit));
  }

  private String expression(Condition condition) {
    if (condition instanceof Condition.Phrase phrase) {
      return in(phrase.field(), String.join(" ", phrase.words()));
    }
    if (condition instanceof Condition.Prefix prefix) {
      return in(prefix.field(), prefix.start()) + " *";
    }
    if (condition instanceof Condition.OneOf set) {
      return joined(" OR ", set.words().stream().map(word -> in(set.field(), word)));
    }
    if (condition instanceof Condition.All all) {
      String required =
          all.required().isEmpty()
              ? EVERY_ROW
              : joined(" AND ", all.required().stream().map(this::expression));
      return all.excluded().isEmpty()
          ? required
          : "(" + required + " NOT " + expression(new Condition.Any(all.excluded())) + ")";
    }
    return joined(" OR ", ((Condition.Any) condition).choices().stream().map(this::expression));
  }

  private static String in(Field field, String words) {
    return field.column() + " : \"" + words.replace("\"", "\"\"") + "\"";
  }

  private static String joined(String operator, Stream<String> parts) {
    return parts.collect(Collectors.joining(operator, "(", ")"));
  }

  @Override
  public void verify() {
    try (Database own = Database.shared(writer.file())) {
      if (!own.rows("PRAGMA quick_check(1)", row -> row.getString(1)).equals(List.of("ok"))) {
        throw VfsException.damaged("the index is damaged");
      }
    }
  }

  @Override
  public void close() {
    reader.close();
    writer.close();
  }
}
