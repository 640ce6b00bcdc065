package io.vaultfs.maintenance;

import io.vaultfs.spi.PackId;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/**
 * The packs that background work has found to hold nothing of use. They stay for a grace period, so
 * that {@code fsck --repair} can still find content which only seemed unused.
 */
public final class RetiredPacks {
  /** Keyed by pack. The value is when it was retired. */
  public static final Table<Instant> TABLE =
      Table.plain("retired", Serializer.of(24, Fields::writeTime, Fields::readTime));

  private final Store store;
  private final Map<PackId, Instant> since = new HashMap<>();

  RetiredPacks(Store store) {
    this.store = store;
    for (Row<Instant> row : store.present().readable().all(TABLE, Key.EMPTY)) {
      since.put(new PackId(row.key().parse().number()), row.value());
    }
  }

  Map<PackId, Instant> all() {
    return Map.copyOf(since);
  }

  boolean contains(PackId pack) {
    return since.containsKey(pack);
  }

  void add(PackId pack) {
    since.put(
        pack,
        store.write(
            transaction -> {
              transaction.put(TABLE, key(pack), transaction.now());
              return transaction.now();
            }));
  }

  void remove(PackId pack) {
    if (since.remove(pack) != null) {
      store.update(transaction -> transaction.delete(TABLE, key(pack)));
    }
  }

  private static Key key(PackId pack) {
    return Key.EMPTY.number(pack.value());
  }
}
