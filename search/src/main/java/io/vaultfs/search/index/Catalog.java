package io.vaultfs.search.index;

import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.extract.Extracted;
import io.vaultfs.search.sql.Database;
import io.vaultfs.store.Commit;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the index holds, who has it, and what is still to do.
 *
 * <p>A commit's inodes enter {@code changed} together with that commit's number. Looking at one
 * moves its items to {@code queue}, which they leave once the engine has committed them. Every step
 * is safe to repeat.
 */
final class Catalog implements AutoCloseable {
  /** The id of the main branch. */
  static final long MAIN = 0;

  private static final List<String> SCHEMA =
      List.of(
          "facts (key TEXT PRIMARY KEY, value TEXT)",
          "changed (ino INTEGER PRIMARY KEY)",
          "documents (number INTEGER PRIMARY KEY, name BLOB, content BLOB, skipped TEXT)",
          "holders (ino INTEGER, document INTEGER, PRIMARY KEY (ino, document)) WITHOUT ROWID",
          "queue (place INTEGER PRIMARY KEY, document INTEGER UNIQUE, round INTEGER,"
              + " removal INTEGER DEFAULT 0, attempts INTEGER DEFAULT 0, error TEXT DEFAULT '')",
          "texts (content BLOB PRIMARY KEY, problem TEXT, text BLOB)");
  private static final List<String> INDEXES =
      List.of(
          "holders_by_document ON holders (document)",
          "queue_by_round ON queue (round DESC, place)",
          "skipped ON documents (number) WHERE skipped <> ''");

  /** The inodes of all branches share the tables. A row has the branch's id above these bits. */
  private static final int INO_BITS = 40;

  private final Database database;
  private final long branch;

  private Catalog(Database database, long branch) {
    this.database = database;
    this.branch = branch;
  }

  /** The same catalog, with the inodes of a branch in the place of the main tree's. */
  Catalog on(long other) {
    return new Catalog(database, other);
  }

  private long slot(Ino ino) {
    return (branch << INO_BITS) | ino.value();
  }

  /** The ids of the branches that it has been told of, the main one apart. */
  List<Long> branches() {
    return database.numbers(
        "SELECT CAST(substr(key, 8) AS INTEGER) FROM facts WHERE key GLOB 'commit-[1-9]*'");
  }

  void forgetBranch(long id) {
    database.atomically(
        () -> {
          Stream.of("holders", "changed")
              .forEach(
                  table ->
                      database.run(
                          "DELETE FROM " + table + " WHERE ino >= ? AND ino < ?",
                          id << INO_BITS,
                          (id + 1) << INO_BITS));
          database.run("DELETE FROM facts WHERE key = ?", "commit-" + id);
        });
  }

  Catalog(Path file) {
    this(Database.exclusive(file), MAIN);
    try {
      database.atomically(
          () -> {
            SCHEMA.forEach(table -> database.run("CREATE TABLE IF NOT EXISTS " + table));
            INDEXES.forEach(index -> database.run("CREATE INDEX IF NOT EXISTS " + index));
          });
    } catch (VfsException e) {
      database.close();
      throw e;
    }
  }

  /** Work for the engine. */
  record Task(Item item, boolean removal, int attempts, String error) {}

  /** A live inode that has an item with this name. */
  record Holder(Ino ino, Name name) {}

  /** A file that was skipped or, with attempts, is still being tried. */
  record Trouble(Holder holder, String reason, int attempts) {}

  Database database() {
    return database;
  }

  static Item item(byte[] name, byte[] content) {
    return new Item(Name.of(name), ChangeFeed.contentOf(content));
  }

  boolean hasFailed() {
    return database.hasFailed();
  }

  void atomically(Runnable work) {
    database.atomically(work);
  }

  Optional<String> fact(String key) {
    return database
        .rows("SELECT value FROM facts WHERE key = ?", row -> row.getString(1), key)
        .stream()
        .findFirst();
  }

  void note(String key, String value) {
    database.run("REPLACE INTO facts VALUES (?, ?)", key, value);
  }

  /** The commit whose changes it has been told of. Commit 0 stands for none. */
  Commit followed() {
    return new Commit(fact("commit-" + branch).map(Long::parseLong).orElse(0L));
  }

  void followed(Commit commit) {
    note("commit-" + branch, Long.toString(commit.number()));
  }

  void changed(Ino ino) {
    database.run("INSERT OR IGNORE INTO changed VALUES (?)", slot(ino));
  }

  List<Ino> changed(int limit) {
    return database.rows(
        "SELECT ino FROM changed WHERE ino >= ? AND ino < ? ORDER BY ino LIMIT ?",
        Catalog::ino,
        branch << INO_BITS,
        (branch + 1) << INO_BITS,
        limit);
  }

  List<Long> documentsOf(Ino ino) {
    return database.numbers("SELECT document FROM holders WHERE ino = ?", slot(ino));
  }

  /** Says which items a changed inode has now. Returns whether it had any before. */
  boolean examined(Ino ino, List<Item> items, Commit round) {
    boolean known = database.run("DELETE FROM holders WHERE ino = ?", slot(ino)) > 0;
    for (Item item : items) {
      database.run("INSERT OR IGNORE INTO holders VALUES (?, ?)", slot(ino), item.number());
      want(item, round);
    }
    database.run("DELETE FROM changed WHERE ino = ?", slot(ino));
    return known;
  }

  /** Queues an item unless the engine has it and is to keep it. Later rounds go first. */
  void want(Item item, Commit round) {
    long number = item.number();
    String insert = "INSERT OR IGNORE INTO documents VALUES (?, ?, ?, '')";
    if (database.run(insert, number, item.name().bytes(), item.contentKey()) > 0) {
      database.run("INSERT INTO queue (document, round) VALUES (?, ?)", number, round.number());
    } else {
      database.run("UPDATE queue SET removal = 0 WHERE document = ?", number);
    }
  }

  /** Queues the removal of each document that no live inode has, unless it is wanted. */
  void dropUnheld(Set<Long> wanted) {
    for (long number :
        database.numbers(
            "SELECT number FROM documents WHERE number NOT IN (SELECT document FROM holders)")) {
      if (!wanted.contains(number)) {
        database.run("REPLACE INTO queue (document, round, removal) VALUES (?, 0, 1)", number);
      }
    }
    database.run(
        "DELETE FROM texts WHERE content NOT IN (SELECT content FROM documents"
            + " WHERE number NOT IN (SELECT document FROM queue WHERE removal))");
  }

  List<Task> tasks(int limit) {
    return database.rows(
        "SELECT name, content, removal, attempts, error FROM queue CROSS JOIN documents"
            + " ON number = document ORDER BY round DESC, place LIMIT ?",
        row ->
            new Task(
                item(row.getBytes(1), row.getBytes(2)),
                row.getBoolean(3),
                row.getInt(4),
                row.getString(5)),
        limit);
  }

  void failed(Task task, String error) {
    database.run(
        "UPDATE queue SET attempts = attempts + 1, error = ? WHERE document = ?",
        error,
        task.item.number());
  }

  /**
   * The engine has committed a task. {@code skipped} says why it has only the name, or is empty.
   */
  void finished(Task task, String skipped) {
    long number = task.item.number();
    database.run("DELETE FROM queue WHERE document = ?", number);
    if (task.removal) {
      database.run("DELETE FROM documents WHERE number = ?", number);
    } else if (!skipped.isEmpty()) {
      database.run("UPDATE documents SET skipped = ? WHERE number = ?", skipped, number);
    }
  }

  List<Holder> holders(long document) {
    return database.rows(
        "SELECT ino, name FROM holders CROSS JOIN documents ON number = document WHERE document = ? AND ino >> "
            + INO_BITS
            + " = ?",
        Catalog::holder,
        document,
        branch);
  }

  private static Ino ino(ResultSet row) throws SQLException {
    return new Ino(row.getLong(1) & ((1L << INO_BITS) - 1));
  }

  private static Holder holder(ResultSet row) throws SQLException {
    return new Holder(ino(row), Name.of(row.getBytes(2)));
  }

  List<Trouble> troubles() {
    return database.rows(
        "SELECT * FROM (SELECT ino, name, skipped, 0 FROM documents CROSS JOIN holders ON document = number WHERE skipped <> ''"
            + " UNION ALL SELECT ino, name, error, attempts FROM queue CROSS JOIN documents"
            + " ON number = queue.document CROSS JOIN holders ON holders.document = number WHERE attempts > 0) WHERE ino >> "
            + INO_BITS
            + " = ?",
        row -> new Trouble(holder(row), row.getString(3), row.getInt(4)),
        branch);
  }

  /** The text of a document, by its content alone, so that equal content is extracted once. */
  Optional<Extracted> text(Item item) {
    return database
        .rows(
            "SELECT CAST(text AS TEXT), problem FROM texts WHERE content = ?",
            row -> new Extracted(row.getString(1), row.getString(2)),
            new Object[] {item.contentKey()})
        .stream()
        .findFirst();
  }

  void keepText(Item item, Extracted text) {
    database.run(
        "REPLACE INTO texts VALUES (?, ?, ?)", item.contentKey(), text.problem(), text.text());
  }

  long backlog() {
    return database.number("SELECT (SELECT count(*) FROM changed) + (SELECT count(*) FROM queue)");
  }

  /** How many documents the engine must have. */
  long indexed() {
    return database.number(
        "SELECT (SELECT count(*) FROM documents) - (SELECT count(*) FROM queue)");
  }

  long extracted() {
    return database.number("SELECT count(*) FROM texts");
  }

  @Override
  public void close() {
    database.close();
  }
}
