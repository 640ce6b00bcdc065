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
import java.util.stream.Stream;

/** The changes of one commit, in memory. It is read-only from the moment it is frozen. */
public final class Batch implements ChangedKeys {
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
  @Override
  public Set<Key> keysOf(Table<?> table) {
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

  /** The content that its records refer to. */
  List<Storable> content() {
    return tables.values().stream().flatMap(Changes::content).toList();
  }

  void writeTo(Mutations out) {
    tables.values().forEach(changes -> changes.writeTo(out));
  }

  private record Changes<V>(Table<V> table, NavigableMap<Key, Optional<V>> values) {
    Stream<Storable> content() {
      return values.values().stream().flatMap(value -> value.map(table::contentOf).stream());
    }

    void writeTo(Mutations out) {
      values.forEach((key, value) -> out.set(table, key, value.orElse(null)));
    }
  }
}
