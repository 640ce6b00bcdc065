package io.vaultfs.check;

import io.vaultfs.chunk.Location;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Branches;
import io.vaultfs.history.Chains;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Version;
import io.vaultfs.source.Synced;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Works out what the counters must be from the tables that they number. A counter that is lost,
 * damaged or too low would have new records replace old ones. Counters that are right cost a few
 * look-ups.
 */
record CounterFloors(StorageReader reader) {
  /**
   * Numbers may have been used by records that have gone since, so a mended counter skips this
   * many.
   */
  private static final long MARGIN = 1 << 20;

  /** No counter gets this far by counting. */
  private static final long MAX = 1L << 61;

  private static final Counter LAST_PACK = new Counter("pack");
  private static final Counter LAST_BRANCH = new Counter("branch");
  private static final Counter LAST_EVENT = new Counter("event");
  private static final Counter LAST_SOURCE = new Counter("source");

  /** The counters that are wrong, each with a value that is safe. */
  Map<Counter, Long> wrong() {
    Map<Counter, Long> wrong = new LinkedHashMap<>();
    skipPast(Store.LAST_COMMIT, List.of(new Numbers(Timeline.MOMENTS, Key.EMPTY)), wrong);
    skipPast(TreeTables.LAST_INO, inodeNumbers(), wrong);
    skipPast(Chains.LAST_VERSION, List.of(new Numbers(Version.TABLE, Key.EMPTY)), wrong);
    skipPast(
        LAST_BRANCH,
        List.of(
            new Numbers(BranchRecord.TABLE, Key.EMPTY),
            new Numbers(BranchRecord.DOOMED, Key.EMPTY)),
        wrong);
    skipPast(LAST_SOURCE, List.of(new Numbers(Synced.TABLE, Key.EMPTY)), wrong);
    reach(LAST_EVENT, new Numbers(ChangeLog.TABLE, Key.EMPTY), MAX, wrong);
    reach(
        Timeline.LATEST,
        new Numbers(Timeline.MOMENTS, Key.EMPTY),
        valueOf(Store.LAST_COMMIT).orElse(MAX),
        wrong);
    if (valueOf(TreeTables.INODE_COUNT).isEmpty()) {
      wrong.put(TreeTables.INODE_COUNT, 0L);
    }
    if (valueOf(LAST_PACK).orElse(0L) == 0) {
      long highest = 0;
      for (Row<Location> row : rows().all(Location.TABLE, Key.EMPTY)) {
        highest = Math.max(highest, row.value().pack().value());
      }
      if (highest > 0 || valueOf(LAST_PACK).isEmpty()) {
        wrong.put(LAST_PACK, highest);
      }
    }
    return wrong;
  }

  /** The numbers that follow a prefix in the keys of a table. */
  private record Numbers(Table<?> table, Key prefix) {}

  private Rows rows() {
    return new Salvage(reader, (table, key) -> {});
  }

  private List<Numbers> inodeNumbers() {
    List<Key> branches = new ArrayList<>(List.of(Branch.MAIN.key()));
    Branches.list(rows()).forEach(branch -> branches.add(branch.key()));
    return branches.stream()
        .flatMap(
            branch ->
                Stream.of(
                    new Numbers(TreeTables.INODES, branch),
                    new Numbers(
                        PastRecord.TABLE, TreeTables.INODES.historyPrefix().append(branch))))
        .toList();
  }

  /** Empty if it is damaged. One that is missing is 0. */
  private Optional<Long> valueOf(Counter counter) {
    boolean[] damaged = {false};
    long value = counter.get(new Salvage(reader, (table, key) -> damaged[0] = true));
    return damaged[0] || value < 0 || value > MAX ? Optional.empty() : Optional.of(value);
  }

  private void skipPast(Counter counter, List<Numbers> uses, Map<Counter, Long> wrong) {
    Optional<Long> value = valueOf(counter);
    if (value.isEmpty() || uses.stream().anyMatch(numbers -> hasFrom(numbers, value.get() + 1))) {
      wrong.put(counter, uses.stream().mapToLong(this::highest).max().orElseThrow() + MARGIN);
    }
  }

  /** For a counter that names the last record, and so cannot skip any number. */
  private void reach(Counter counter, Numbers numbers, long limit, Map<Counter, Long> wrong) {
    Optional<Long> value = valueOf(counter);
    if (value.isEmpty()
        || hasFrom(numbers, value.get() + 1)
        || (value.get() > limit && !hasFrom(numbers, value.get()))) {
      wrong.put(counter, highest(numbers));
    }
  }

  private boolean hasFrom(Numbers numbers, long least) {
    return !reader
        .scan(
            numbers.table.name(),
            numbers.prefix.number(least).bytes(),
            numbers.prefix.number(MAX / 2).bytes(),
            1)
        .isEmpty();
  }

  private long highest(Numbers numbers) {
    long low = 0;
    long high = MAX / 2;
    while (low < high) {
      long middle = (low + high + 1) >>> 1;
      if (hasFrom(numbers, middle)) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
