package io.vaultfs.check;

import io.vaultfs.chunk.IndexEntry;
import io.vaultfs.chunk.Location;
import io.vaultfs.history.Branches;
import io.vaultfs.history.Chains;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.Timeline;
import io.vaultfs.source.SourceRegistry;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Counter;
import io.vaultfs.store.KeyNumbers;
import io.vaultfs.store.Store;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Tree;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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

  /** The counters that are wrong, each with a value that is safe. */
  Map<Counter, Long> wrong() {
    Map<Counter, Long> wrong = new LinkedHashMap<>();
    skipPast(Store.LAST_COMMIT, Timeline.LATEST.uses(), wrong);
    skipPast(Tree.LAST_INO, inodeNumbers(), wrong);
    for (Counter counter :
        List.of(Chains.LAST_VERSION, Branches.LAST_BRANCH, SourceRegistry.LAST_SOURCE)) {
      skipPast(counter, counter.uses(), wrong);
    }
    reach(ChangeLog.LAST_EVENT, KeyNumbers.MAX, wrong);
    reach(Timeline.LATEST, valueOf(Store.LAST_COMMIT).orElse(KeyNumbers.MAX), wrong);
    if (valueOf(Tree.INODE_COUNT).isEmpty()) {
      wrong.put(Tree.INODE_COUNT, 0L);
    }
    if (valueOf(Location.LAST_PACK).orElse(0L) == 0) {
      long highest = 0;
      for (IndexEntry entry : IndexEntry.all(Schema.checked(reader, (table, key) -> {}))) {
        highest = Math.max(highest, entry.location().pack().value());
      }
      if (highest > 0 || valueOf(Location.LAST_PACK).isEmpty()) {
        wrong.put(Location.LAST_PACK, highest);
      }
    }
    return wrong;
  }

  private List<KeyNumbers> inodeNumbers() {
    List<KeyNumbers> numbers = new ArrayList<>(Branch.MAIN.inodeNumbers());
    Branches.list(Schema.checked(reader, (table, key) -> {}))
        .forEach(branch -> numbers.addAll(new Branch(branch.id()).inodeNumbers()));
    return numbers;
  }

  /** Empty if it is damaged. One that is missing is 0. */
  private Optional<Long> valueOf(Counter counter) {
    boolean[] damaged = {false};
    long value = counter.get(Schema.checked(reader, (table, key) -> damaged[0] = true));
    return damaged[0] || value < 0 || value > KeyNumbers.MAX
        ? Optional.empty()
        : Optional.of(value);
  }

  private void skipPast(Counter counter, List<KeyNumbers> uses, Map<Counter, Long> wrong) {
    Optional<Long> value = valueOf(counter);
    if (value.isEmpty()
        || uses.stream().anyMatch(numbers -> numbers.hasFrom(reader, value.get() + 1))) {
      wrong.put(
          counter,
          uses.stream().mapToLong(numbers -> numbers.highest(reader)).max().orElseThrow() + MARGIN);
    }
  }

  /** For a counter that names the last record, and so cannot skip any number. */
  private void reach(Counter counter, long limit, Map<Counter, Long> wrong) {
    KeyNumbers numbers = counter.uses().get(0);
    Optional<Long> value = valueOf(counter);
    if (value.isEmpty()
        || numbers.hasFrom(reader, value.get() + 1)
        || (value.get() > limit && !numbers.hasFrom(reader, value.get()))) {
      wrong.put(counter, numbers.highest(reader));
    }
  }
}
