package io.vaultfs.maintenance;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Deletions;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What the purge of a path has set out to remove. A purge deletes the very records by which it
 * finds the rest, so one that was cut short goes on from here. It holds numbers and no names.
 */
public final class PurgeJournal {
  /** The first eight bytes of the path's hash, a kind, a number. */
  public static final Table<Boolean> TABLE = Table.plain("purging", Serializer.PRESENT);

  private static final int BEGUN = 0;
  private static final int INODE = 1;
  private static final int VERSION = 2;

  private final Store store;
  private final Key prefix;

  PurgeJournal(Store store, VaultPath path) {
    this.store = store;
    this.prefix = Key.EMPTY.fixed(Hash.digest(path.bytes()).first());
  }

  /** Durable on return. */
  void begin(Set<Ino> inodes, Set<Long> versions) {
    Deletions steps = new Deletions(store, false);
    put(steps, BEGUN, 0);
    inodes.forEach(ino -> put(steps, INODE, ino.value()));
    versions.forEach(id -> put(steps, VERSION, id));
    steps.commit();
  }

  private void put(Deletions steps, int kind, long number) {
    steps.add(transaction -> transaction.put(TABLE, prefix.number(kind).number(number), true));
  }

  boolean isUnfinished() {
    return !numbers(BEGUN).isEmpty();
  }

  Set<Ino> inodes() {
    return numbers(INODE).stream().map(Ino::new).collect(Collectors.toSet());
  }

  Set<Long> versions() {
    return numbers(VERSION);
  }

  private Set<Long> numbers(int kind) {
    Set<Long> numbers = new HashSet<>();
    for (Row<Boolean> row : store.committed().all(TABLE, prefix.number(kind))) {
      Key.Parser parts = row.key().parse();
      parts.fixed();
      parts.number();
      numbers.add(parts.number());
    }
    return numbers;
  }

  /** Notes that only the bytes are left to remove. */
  void recordsAreGone() {
    drop(VERSION);
    drop(INODE);
  }

  void finish() {
    drop(BEGUN);
  }

  private void drop(int kind) {
    Deletions deletions = new Deletions(store, false);
    deletions.deleteAll(TABLE, prefix.number(kind));
    deletions.commit();
  }
}
