package io.vaultfs.storage.s3;

import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Blocks as files in a folder. Those of a pack on its way up are pinned; of the others, the least
 * recently used go. It starts empty, so no crash can leave a torn block in it.
 */
final class BlockCache implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BlockCache.class);

  /** Below this, the blocks that are read ahead would push each other out. */
  private static final long MIN_BYTES = 8L * Block.BYTES;

  private static final int FILE_BYTES = 16 << 10;

  private final Path folder;
  private final LongSupplier maxBytes;
  private final AtomicLong lastFile = new AtomicLong();

  // Guarded by this.
  private final Map<Block, Path> pinned = new HashMap<>();
  private final Map<Block, Entry> entries = new LinkedHashMap<>(64, 0.75f, true);
  private long bytes;

  BlockCache(Path folder, LongSupplier maxBytes) {
    this.folder = folder;
    this.maxBytes = maxBytes;
    try {
      HostFiles.deleteTree(folder);
      HostFiles.createFolder(folder);
    } catch (IOException e) {
      throw VfsException.io("cannot empty " + folder, e);
    }
  }

  private record Entry(Path file, long bytes) {}

  /** An empty file, to be pinned or admitted. */
  Path newFile() throws IOException {
    return Files.createFile(
        folder.resolve(Long.toString(lastFile.incrementAndGet())), HostFiles.PRIVATE_FILE);
  }

  /** The file may be gone by the time it is opened. */
  synchronized Optional<Path> find(Block block) {
    return Optional.ofNullable(pinned.get(block))
        .or(() -> Optional.ofNullable(entries.get(block)).map(Entry::file));
  }

  synchronized void pin(Block block, Path file) {
    drop(entries.remove(block));
    pinned.put(block, file);
  }

  /** A block that has not been uploaded is not kept. */
  synchronized void unpin(Block block, boolean keep) {
    Path file = pinned.remove(block);
    if (file != null && keep) {
      admit(block, file);
    } else if (file != null) {
      delete(file);
    }
  }

  synchronized void admit(Block block, Path file) {
    Entry entry = new Entry(file, HostFiles.size(file) + FILE_BYTES);
    drop(entries.put(block, entry));
    bytes += entry.bytes;
    while (bytes > Math.max(MIN_BYTES, maxBytes.getAsLong())
        || (entries.size() > 8 && isDiskShort())) {
      drop(entries.remove(entries.keySet().iterator().next()));
    }
  }

  /** How many blocks it can hold at present. */
  long room() {
    return (isDiskShort() ? MIN_BYTES : Math.max(MIN_BYTES, maxBytes.getAsLong())) / Block.BYTES;
  }

  /** The cache gives way long before writers would find the disk full. */
  private boolean isDiskShort() {
    File disk = folder.toFile();
    return disk.getUsableSpace() < Math.min(2L << 30, disk.getTotalSpace() / 5);
  }

  synchronized void forget(Predicate<Block> which) {
    List.copyOf(entries.keySet()).stream()
        .filter(which)
        .forEach(block -> drop(entries.remove(block)));
  }

  private void drop(@Nullable Entry entry) {
    if (entry != null) {
      bytes -= entry.bytes;
      delete(entry.file);
    }
  }

  static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      LOG.warn("Cannot delete {}", file, e);
    }
  }

  @Override
  public void close() {
    forget(block -> true);
  }
}
