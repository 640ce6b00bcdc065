package io.vaultfs.store;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The changes of one commit, in memory. It is read-only from the moment it is sealed. */
public final class Batch {
  /** About what a change takes in memory, and later on disk. */
  static final int CHANGE_BYTES = 256;

  private final Commit commit;
  private final Map<Table<?>, Changes<?>> tables = new HashMap<>();
  private final List<Object> notes = new ArrayList<>();
  private final List<VaultClock.Reading> readings = new ArrayList<>(1);
  private volatile long weight;
  private boolean bringsContent;

  Batch(Commit commit) {
    this.commit = commit;
  }

  public Commit commit() {
    return commit;
  }

  /** When the last change was made. */
  public Instant time() {
    return readings.isEmpty() ? Instant.EPOCH : readings.get(readings.size() - 1).now();
  }

  /**
   * When its changes were made: the last reading of the clock before each jump, and the last of
   * all.
   */
  public List<VaultClock.Reading> readings() {
    return Collections.unmodifiableList(readings);
  }

  /** The keys of a table that were put or deleted, in order. */
  public Set<Key> changedKeys(Table<?> table) {
    return Collections.unmodifiableSet(changes(table).keySet());
  }

  /** What its transactions have noted of one type, in order. */
  public <T> List<T> notes(Class<T> type) {
    return notes.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Whether one of its transactions has made content, and not just referred to stored one. */
  public boolean bringsContent() {
    return bringsContent;
  }

  void markContent() {
    bringsContent = true;
  }

  /** An estimate of the bytes held. Zero for an empty batch. */
  long weight() {
    return weight;
  }

  /** Called under the store's write lock only. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  void record(VaultClock.Reading time, long bytes, List<Object> newNotes) {
    notes.addAll(newNotes);
    int last = readings.size() - 1;
    if (last >= 0 && readings.get(last).since().equals(time.since())) {
      readings.set(last, time);
    } else {
      readings.add(time);
    }
    weight += 1 + bytes;
  }

  /** The new value of each changed key. An empty one is a deletion. */
  <V> NavigableMap<Key, Optional<V>> changes(Table<V> table) {
    @SuppressWarnings("unchecked") // The map pairs each table with changes of its own type.
    Changes<V> changes = (Changes<V>) tables.get(table);
    return changes == null ? Collections.emptyNavigableMap() : changes.values();
  }

  <V> NavigableMap<Key, Optional<V>> changesToWrite(Table<V> table) {
    if (!tables.containsKey(table)) {
      tables.put(table, new Changes<>(table, new TreeMap<>()));
    }
    return changes(table);
  }

  void writeTo(Mutations out) {
    tables.values().forEach(Changes::prepare);
    tables.values().forEach(changes -> changes.writeTo(out));
  }

  private record Changes<V>(Table<V> table, NavigableMap<Key, Optional<V>> values) {
    void prepare() {
      values.values().forEach(value -> value.ifPresent(table::prepare));
    }

    void writeTo(Mutations out) {
      values.forEach((key, value) -> out.set(table, key, value.orElse(null)));
    }
  }
}
