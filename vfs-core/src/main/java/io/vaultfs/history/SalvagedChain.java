package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What can be read of a chain of versions.
 *
 * @param versions oldest first
 * @param damaged the numbers of those that cannot be read
 */
public record SalvagedChain(List<Version> versions, List<Long> damaged) {
  /** How many ids before a damaged version are searched for the one that it followed. */
  private static final long SEARCHED_IDS = 100_000;

  /** {@code file} is the inode that has the chain. */
  static SalvagedChain of(Rows whole, long chain, Ino file) {
    Set<Object> unreadable = new HashSet<>();
    Rows rows = whole.salvaging((table, key) -> unreadable.add(key));
    List<Version> versions = new ArrayList<>();
    List<Long> damaged = new ArrayList<>();
    Version newer = null;
    long id = chain;
    while (id != 0) {
      Version version = Chains.find(rows, id);
      if (version == null && unreadable.contains(Version.key(id))) {
        version = before(rows, id, newer == null ? file : newer.author(), newer);
        long next = version == null ? 1 : version.number() + 1;
        damaged.add(newer == null ? next : newer.number() - 1);
      }
      // An id that is not the one asked for could lead round in a circle.
      if (version == null || version.id() > id) {
        break;
      }
      versions.add(version);
      newer = version;
      id = version.previous();
    }
    Collections.reverse(versions);
    return new SalvagedChain(versions, damaged);
  }

  /** The link to it is lost, so only a version that the same inode saved is known to belong. */
  private static @Nullable Version before(Rows rows, long id, Ino author, @Nullable Version newer) {
    Version found = null;
    for (Row<Version> row :
        rows.range(Version.TABLE, Version.key(Math.max(0, id - SEARCHED_IDS)), Version.key(id))) {
      Version each = row.value();
      if (each.author().equals(author) && (newer == null || each.number() < newer.number() - 1)) {
        found = each;
      }
    }
    return found;
  }
}
