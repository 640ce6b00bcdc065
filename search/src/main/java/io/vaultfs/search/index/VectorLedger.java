package io.vaultfs.search.index;

import io.vaultfs.search.sql.Database;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The catalog's part for meaning: which documents have vectors, and which may need a change. A
 * document is to have them while a live file holds it. While the feature is off, none of this
 * exists.
 */
record VectorLedger(Catalog catalog) {
  private static final String HELD =
      "EXISTS (SELECT 1 FROM holders WHERE holders.document = touched.document)";
  private static final String PRESENT = "(touched.document IN (SELECT document FROM vectors))";

  /** A document to give vectors to or, with no item, to take them from. */
  record Change(long document, @Nullable Item item, int attempts) {}

  boolean exists() {
    return catalog.fact("stamp").isPresent();
  }

  /** Starts with no vectors, and every held document to do. */
  void begin() {
    Database database = catalog.database();
    database.atomically(
        () -> {
          dropTables();
          database.run("CREATE TABLE vectors (document INTEGER PRIMARY KEY)");
          database.run(
              "CREATE TABLE touched (document INTEGER PRIMARY KEY, attempts INTEGER DEFAULT 0)");
          database.run(
              "CREATE TRIGGER gained AFTER INSERT ON holders BEGIN INSERT OR IGNORE INTO touched (document) VALUES (new.document); END");
          database.run(
              "CREATE TRIGGER lost AFTER DELETE ON holders BEGIN INSERT OR IGNORE INTO touched (document) VALUES (old.document); END");
          database.run("INSERT INTO touched (document) SELECT DISTINCT document FROM holders");
          catalog.note("stamp", "0");
        });
  }

  void end() {
    catalog.atomically(this::dropTables);
  }

  private void dropTables() {
    Stream.of(
            "TRIGGER IF EXISTS gained",
            "TRIGGER IF EXISTS lost",
            "TABLE IF EXISTS vectors",
            "TABLE IF EXISTS touched")
        .forEach(what -> catalog.database().run("DROP " + what));
    catalog.database().run("DELETE FROM facts WHERE key IN ('stamp', 'passages')");
  }

  /** A number that the vectors have had with their last commit, or 0. */
  long stamp() {
    return number("stamp");
  }

  long number(String fact) {
    return catalog.fact(fact).map(Long::parseLong).orElse(0L);
  }

  long backlog() {
    return exists() ? catalog.database().number("SELECT count(*) FROM touched") : 0;
  }

  /** Those whose words are still queued wait, as their text has not been extracted yet. */
  List<Change> changes(int limit) {
    catalog
        .database()
        .run(
            "DELETE FROM touched WHERE document IN (SELECT document FROM touched LIMIT ?) AND "
                + HELD
                + " = "
                + PRESENT,
            limit);
    return catalog
        .database()
        .rows(
            "SELECT document, "
                + HELD
                + ", name, content, attempts FROM touched LEFT JOIN documents ON number = document"
                + " WHERE document NOT IN (SELECT document FROM queue) LIMIT ?",
            row ->
                new Change(
                    row.getLong(1),
                    row.getBoolean(2) ? Catalog.item(row.getBytes(3), row.getBytes(4)) : null,
                    row.getInt(5)),
            limit);
  }

  void failed(Change change) {
    catalog
        .database()
        .run("UPDATE touched SET attempts = attempts + 1 WHERE document = ?", change.document);
  }

  /**
   * The vectors have committed these. One whose holders have changed meanwhile stays to be done.
   */
  void finished(List<Change> changes, long stamp, long passages, long embedded) {
    Database database = catalog.database();
    database.atomically(
        () -> {
          for (Change change : changes) {
            database.run(
                change.item == null
                    ? "DELETE FROM vectors WHERE document = ?"
                    : "REPLACE INTO vectors VALUES (?)",
                change.document);
            database.run(
                "DELETE FROM touched WHERE document = ? AND " + HELD + " = " + PRESENT,
                change.document);
          }
          catalog.note("stamp", Long.toString(stamp));
          catalog.note("passages", Long.toString(passages));
          catalog.note("embedded", Long.toString(number("embedded") + embedded));
        });
  }
}
