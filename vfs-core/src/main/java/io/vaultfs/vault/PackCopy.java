package io.vaultfs.vault;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.ChunkAudit;
import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.Location;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.support.Progress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Brings a folder of packs up to what an index of chunks needs. For one use. */
final class PackCopy {
  /** A pack's first record has a hash, so this much tells two packs of one number apart. */
  private static final int HEAD_BYTES = 4096;

  private final PackStore source;
  private final PackStore target;
  private final Rows index;
  private final Progress progress;
  private final Map<PackId, Long> wanted;
  private final Set<PackId> lacking = new HashSet<>();

  /** With {@code all}, it also takes the packs that the index does not know. */
  PackCopy(PackStore source, PackStore target, Rows index, boolean all, Progress progress) {
    this.source = source;
    this.target = target;
    this.index = index;
    this.progress = progress;
    this.wanted = new HashMap<>(source.list());
    if (!all) {
      Set<PackId> used = new HashSet<>();
      index.all(Location.TABLE, Key.EMPTY).forEach(row -> used.add(row.value().pack()));
      wanted.keySet().retainAll(used);
    }
    Map<PackId, Long> there = target.list();
    wanted.forEach(
        (pack, size) -> {
          if (!size.equals(there.get(pack))
              || !head(source, pack, size).equals(head(target, pack, size))) {
            lacking.add(pack);
          }
        });
  }

  private static ByteBuffer head(PackStore packs, PackId pack, long size) {
    ByteBuffer head = ByteBuffer.allocate((int) Math.min(size, HEAD_BYTES));
    packs.read(pack, 0, head);
    return head.flip();
  }

  long packs() {
    return lacking.size();
  }

  long keptPacks() {
    return (long) wanted.size() - lacking.size();
  }

  long bytes() {
    return lacking.stream().mapToLong(pack -> requireNonNull(wanted.get(pack))).sum();
  }

  /** Reads the packs that the copy has, and counts each one with damage as lacking. */
  void distrustKeptPacks() {
    Runnable onChunk = progress.counter("verifying the backup");
    try (ChunkAudit audit = new ChunkAudit(target)) {
      for (Row<Location> row : index.all(Location.TABLE, Key.EMPTY)) {
        onChunk.run();
        PackId pack = row.value().pack();
        if (wanted.containsKey(pack)
            && !lacking.contains(pack)
            && audit.fault(Hash.of(row.key()), row.value()).isPresent()) {
          lacking.add(pack);
        }
      }
    }
  }

  /** Checks the SHA-256 of each chunk in the packs that are to be copied, or have been. */
  Optional<String> firstFault(PackStore packs) {
    packs.dropCache();
    Runnable onChunk = progress.counter("verifying chunks");
    try (ChunkAudit audit = new ChunkAudit(packs)) {
      for (Row<Location> row :
          lacking.isEmpty() ? List.<Row<Location>>of() : index.all(Location.TABLE, Key.EMPTY)) {
        onChunk.run();
        Optional<String> fault =
            lacking.contains(row.value().pack())
                ? audit.fault(Hash.of(row.key()), row.value())
                : Optional.empty();
        if (fault.isPresent()) {
          return fault;
        }
      }
    }
    return Optional.empty();
  }

  void copy() {
    Runnable onBlock = progress.counter("copying MiB");
    lacking.forEach(
        pack -> target.install(pack, source, requireNonNull(wanted.get(pack)), onBlock));
  }

  /** Call once no metadata refers to them. */
  void deleteUnwanted() {
    target.list().keySet().stream()
        .filter(pack -> !wanted.containsKey(pack))
        .forEach(target::delete);
  }
}
