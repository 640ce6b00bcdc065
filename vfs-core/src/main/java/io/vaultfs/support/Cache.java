package io.vaultfs.support;

import java.util.LinkedHashMap;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A map of bounded weight that drops what was used least recently. Safe for many threads. */
public final class Cache<K, V> {
  private final LinkedHashMap<K, V> entries = new LinkedHashMap<>(64, 0.75f, true);
  private final long maxWeight;
  private final ToLongFunction<V> weigher;
  private final Consumer<V> onDrop;
  private long weight;

  public Cache(long maxWeight, ToLongFunction<V> weigher, Consumer<V> onDrop) {
    this.maxWeight = maxWeight;
    this.weigher = weigher;
    this.onDrop = onDrop;
  }

  public static <K, V> Cache<K, V> weighing(long maxWeight, ToLongFunction<V> weigher) {
    return new Cache<>(maxWeight, weigher, dropped -> {});
  }

  public static <K, V> Cache<K, V> counting(int maxEntries) {
    return weighing(maxEntries, value -> 1);
  }

  public synchronized @Nullable V get(K key) {
    return entries.get(key);
  }

  /** The newest entry stays even if it is heavier than the bound. */
  public synchronized void put(K key, V value) {
    remove(key);
    entries.put(key, value);
    weight += weigher.applyAsLong(value);
    while (weight > maxWeight && entries.size() > 1) {
      remove(entries.keySet().iterator().next());
    }
  }

  public synchronized void remove(K key) {
    V removed = entries.remove(key);
    if (removed != null) {
      weight -= weigher.applyAsLong(removed);
      onDrop.accept(removed);
    }
  }

  public synchronized void clear() {
    entries.values().forEach(onDrop);
    entries.clear();
    weight = 0;
  }
}
