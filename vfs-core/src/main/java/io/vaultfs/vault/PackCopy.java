package io.vaultfs.vault;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.ChunkAudit;
import io.vaultfs.chunk.IndexEntry;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Rows;
import io.vaultfs.store.StoredRows;
import io.vaultfs.support.Progress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Brings a folder of packs up to what an index of chunks needs. For one use. */
final class PackCopy {
  /** A pack's first record has a hash, so this much tells two packs of one number apart. */
  private static final int HEAD_BYTES = 4096;

  private final PackStore source;
  private final PackStore target;
  private final Rows index;
  private final Progress progress;
  private final Map<PackId, Long> wanted;
  private final Set<PackId> used = new HashSet<>();
  private final Set<PackId> lacking = new HashSet<>();

  /** With {@code all}, it also takes the packs that the index does not know. */
  PackCopy(PackStore source, PackStore target, Rows index, boolean all, Progress progress) {
    this.source = source;
    this.target = target;
    this.index = index;
    this.progress = progress;
    this.wanted = new HashMap<>(source.list());
    IndexEntry.all(index).forEach(row -> used.add(row.pack()));
    if (!all) {
      wanted.keySet().retainAll(used);
    }
    Map<PackId, Long> there = target.list();
    wanted.forEach(
        (pack, size) -> {
          if (!size.equals(there.get(pack)) || !startsAlike(pack, size)) {
            lacking.add(pack);
          }
        });
  }

  private boolean startsAlike(PackId pack, long size) {
    ByteBuffer ours = head(source, pack, size);
    try {
      return ours.equals(head(target, pack, size));
    } catch (VfsException unreadable) {
      VfsException.rethrowIfUnavailable(unreadable);
      return false;
    }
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

  /** A pack that the index needs and the source did not list. The copy may have the only one. */
  Optional<String> missingPack() {
    return used.stream()
        .filter(pack -> !wanted.containsKey(pack))
        .map(pack -> pack + " is missing")
        .findFirst();
  }

  /** Reads the doubted chunks in the copy's packs, and counts a pack with damage as lacking. */
  void distrustKeptPacks(Predicate<IndexEntry> doubted) {
    Runnable onChunk = progress.counter("verifying the backup");
    try (ChunkAudit audit = new ChunkAudit(target)) {
      for (IndexEntry row : IndexEntry.all(index)) {
        onChunk.run();
        PackId pack = row.pack();
        if (wanted.containsKey(pack)
            && !lacking.contains(pack)
            && doubted.test(row)
            && audit.fault(row.hash(), row.location()).isPresent()) {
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
      for (IndexEntry row : lacking.isEmpty() ? List.<IndexEntry>of() : IndexEntry.all(index)) {
        onChunk.run();
        Optional<String> fault =
            lacking.contains(row.pack())
                ? audit.fault(row.hash(), row.location())
                : Optional.empty();
        if (fault.isPresent()) {
          return fault;
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Gives new numbers to those packs of the earlier backup that it needs and that others are about
   * to replace, so that it stays whole until its records are replaced too. Numbers clash once a
   * backup has been compacted.
   */
  void moveAside(StorageBackend earlier) {
    Map<PackId, Long> there = target.list();
    Set<PackId> replaced = new HashSet<>(lacking);
    replaced.retainAll(there.keySet());
    if (replaced.isEmpty()) {
      return;
    }
    Rows rows = new StoredRows(earlier).readable();
    Map<PackId, List<IndexEntry>> chunks = new HashMap<>();
    long last =
        Stream.concat(there.keySet().stream(), wanted.keySet().stream())
            .mapToLong(PackId::value)
            .max()
            .orElseThrow();
    for (IndexEntry row : IndexEntry.all(rows)) {
      last = Math.max(last, row.pack().value());
      if (replaced.contains(row.pack())) {
        chunks.computeIfAbsent(row.pack(), pack -> new ArrayList<>()).add(row);
      }
    }
    for (Map.Entry<PackId, List<IndexEntry>> pack : chunks.entrySet()) {
      if (wouldLose(pack.getValue())) {
        PackId fresh = new PackId(++last);
        duplicate(pack.getKey(), requireNonNull(there.get(pack.getKey())), fresh);
        earlier.commit(
            new StorageCommand(
                List.of(), pack.getValue().stream().map(row -> row.movedTo(fresh)).toList()));
      }
    }
  }

  private boolean wouldLose(List<IndexEntry> chunks) {
    try (ChunkAudit ours = new ChunkAudit(source);
        ChunkAudit theirs = new ChunkAudit(target)) {
      return chunks.stream()
          .anyMatch(
              row ->
                  ours.fault(row.hash(), row.location()).isPresent()
                      && theirs.fault(row.hash(), row.location()).isEmpty());
    }
  }

  private void duplicate(PackId pack, long size, PackId fresh) {
    Runnable onBlock = progress.counter("renumbering MiB");
    ByteBuffer block = ByteBuffer.allocate((int) Math.min(size, 1 << 20));
    try (PackStore.Writer writer = target.create(fresh).orElseThrow()) {
      for (long at = 0; at < size; at += block.limit()) {
        onBlock.run();
        target.read(pack, at, block.clear().limit((int) Math.min(block.capacity(), size - at)));
        writer.append(block.array(), block.limit());
      }
      writer.sync();
    }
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
