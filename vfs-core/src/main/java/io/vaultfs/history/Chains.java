package io.vaultfs.history;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Deletions;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Transaction;
import io.vaultfs.tree.Inode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads, extends and merges chains of {@link Version}s. A chain is named by its newest id. */
public final class Chains {
  public static final Counter LAST_VERSION = new Counter("version", Version.TABLE);

  private Chains() {}

  public static @Nullable Version find(Rows rows, long id) {
    return id == 0 ? null : rows.get(Version.TABLE, Version.key(id));
  }

  /** Every version, in the order in which they were written. */
  public static Iterable<Version> all(Rows rows) {
    return rows.all(Version.TABLE, Key.EMPTY, Row::value);
  }

  public static void delete(Transaction transaction, long id) {
    transaction.delete(Version.TABLE, Version.key(id));
  }

  /** Deletes the versions up to an id that are not kept, and returns how many saves that were. */
  public static long prune(Rows rows, long lastId, LongPredicate isKept, Deletions deletions) {
    long saves = 0;
    for (Row<Version> row : rows.range(Version.TABLE, Key.EMPTY, Version.key(lastId + 1))) {
      if (!isKept.test(row.value().id())) {
        deletions.delete(Version.TABLE, row.key());
        saves += row.value().merged() ? 0 : 1;
      }
    }
    return saves;
  }

  /** The highest id given so far. */
  public static long lastId(Rows rows) {
    return LAST_VERSION.get(rows);
  }

  /** Visits a chain from new to old, until the visitor returns false. */
  public static void walk(Rows rows, long chain, Predicate<Version> visitor) {
    Version version = find(rows, chain);
    while (version != null && visitor.test(version)) {
      version = find(rows, version.previous());
    }
  }

  public static List<Version> oldestFirst(Rows rows, long chain) {
    List<Version> versions = new ArrayList<>();
    walk(rows, chain, versions::add);
    Collections.reverse(versions);
    return versions;
  }

  /** Adds a file's present content after {@code newest}. */
  static Version append(Transaction transaction, @Nullable Version newest, Ino ino, Inode file) {
    long number = newest == null ? 1 : newest.number() + 1;
    return copyAfter(transaction, newest, number, present(transaction, ino, file));
  }

  /**
   * Puts a file's present content in the place of an equal version that is {@link #markMerged
   * marked}, so that the next merge takes it. The copy of the marked one may be gone by then.
   */
  static Version saveAgain(Transaction transaction, Version marked, Ino ino, Inode file) {
    Version before = find(transaction, marked.previous());
    if (before != null && !before.merged()) {
      before = before.asMerged(LAST_VERSION.add(transaction, 1));
      transaction.put(Version.TABLE, Version.key(before.id()), before);
    }
    return copyAfter(transaction, before, marked.number(), present(transaction, ino, file));
  }

  private static Version present(Transaction transaction, Ino ino, Inode file) {
    return new Version(0, 0, 1, transaction.now(), ino, file.access(), file.content(), false);
  }

  private static Version copyAfter(
      Transaction transaction, @Nullable Version before, long number, Version version) {
    Version copy =
        new Version(
            LAST_VERSION.add(transaction, 1),
            before == null ? 0 : before.id(),
            number,
            version.time(),
            version.author(),
            version.access(),
            version.content(),
            false);
    transaction.put(Version.TABLE, Version.key(copy.id()), copy);
    return copy;
  }

  /**
   * Joins the history of a name with that of the file which takes the name, in order of time.
   *
   * <p>A script that saves many files through one temporary name must not put each into the history
   * of the next. So it stops at a version that is {@link #markMerged marked}, or is another file's.
   *
   * @param isAnothers tells a version that another live file has in its history
   * @param withoutNewest leaves out the file's newest version, for a caller about to save it anew
   */
  static long merge(
      Transaction transaction,
      long ofName,
      long ofFile,
      Predicate<Version> isAnothers,
      boolean withoutNewest) {
    Version nameHead = find(transaction, ofName);
    Version fileHead = find(transaction, ofFile);
    if (nameHead == null || fileHead == null) {
      return nameHead == null ? ofFile : ofName;
    }
    List<Version> taken = new ArrayList<>();
    Version known = nameHead;
    for (Version own = fileHead; own != null; own = find(transaction, own.previous())) {
      while (known != null && known.id() > own.id()) {
        known = find(transaction, known.previous());
      }
      if (own.id() == ofName) {
        return ofFile;
      }
      boolean isShared = known != null && known.id() == own.id();
      if (isShared || own.merged() || (!taken.isEmpty() && isAnothers.test(own))) {
        break;
      }
      taken.add(own);
    }
    if (taken.isEmpty()) {
      return ofName;
    }
    return interleave(transaction, nameHead, taken.subList(withoutNewest ? 1 : 0, taken.size()));
  }

  /**
   * Returns a chain with the same versions, which no merge takes again. A committed version stays
   * as it is, since a file on another branch or in a snapshot may have it.
   */
  static long markMerged(Transaction transaction, long chain) {
    Version head = find(transaction, chain);
    if (head == null || head.merged()) {
      return chain;
    }
    long id =
        transaction.hasChanged(Version.TABLE, Version.key(chain))
            ? chain
            : LAST_VERSION.add(transaction, 1);
    transaction.put(Version.TABLE, Version.key(id), head.asMerged(id));
    return id;
  }

  /**
   * Keeps the versions of the name that are older than all of {@code taken}, and copies the rest.
   */
  private static long interleave(Transaction transaction, Version head, List<Version> taken) {
    if (taken.isEmpty()) {
      return head.id();
    }
    Instant oldest = taken.get(taken.size() - 1).time();
    List<Version> rest = new ArrayList<>(taken);
    Version last = head;
    long number = head.number() + 1;
    while (last != null && last.time().isAfter(oldest)) {
      rest.add(last);
      number = last.number();
      last = find(transaction, last.previous());
    }
    rest.sort(Comparator.comparing(Version::time).thenComparing(Version::id));
    for (Version version : rest) {
      last = copyAfter(transaction, last, number++, version);
    }
    return requireNonNull(last).id();
  }
}
