package io.vaultfs.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.chunk.FolderPackStore;
import io.vaultfs.chunk.Location;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.testing.MemoryBackend;
import io.vaultfs.testing.MemoryBucket;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.TreeTables;
import io.vaultfs.vault.VaultFolder;
import java.util.List;
import java.util.Random;

/** Harms one record or one bit of a closed vault, as a line of {@link DamageSteps} says. */
final class Damage {
  private static final List<String> COUNTERS =
      List.of("ino", "version", "inodes", "pack", "commit", "moment", "event", "branch");

  private final World world;
  private final Line line;
  private final Link link;
  private final Ino ino;
  private final VaultFolder folder;
  private final boolean onBucket;
  private final Random random;

  /** Make it while the vault is open. The link and the inode are those of the file to harm. */
  Damage(World world, Line line, Link link, Ino ino) {
    this.world = world;
    this.line = line;
    this.link = link;
    this.ino = ino;
    this.folder = world.vault().folder();
    this.onBucket = !world.vault().layout().store().isEmpty();
    this.random = new Random(line.number(3) * 0x9E3779B97F4A7C15L);
  }

  /** Returns what the user does about damage that no repair can mend: put the pack back. */
  Runnable inflict() {
    String table = line.word(1);
    try (StorageBackend backend = new MemoryBackend.Provider().open(folder.metadata(), false)) {
      List<KeyValue> chunks = backend.scan("chunks", new byte[0], null, Integer.MAX_VALUE);
      KeyValue chunk = chunks.get(random.nextInt(chunks.size()));
      Location location = Location.TABLE.decode(chunk.value());
      if (table.equals("pack")) {
        Runnable flip = flip(location);
        flip.run();
        return flip;
      }
      Key key =
          switch (table) {
            case "chunks" -> Key.wrap(chunk.key());
            case "inodes" -> TreeTables.inodeKey(Branch.MAIN, ino);
            case "dentries" -> TreeTables.entryKey(Branch.MAIN, link);
            case "parents" -> TreeTables.parentKey(Branch.MAIN, ino, link);
            default -> new Counter(COUNTERS.get(random.nextInt(COUNTERS.size()))).key();
          };
      world.note("damaged " + new String(key.bytes(), UTF_8).replaceAll("[^a-z]", "") + " " + key);
      backend.commit(new StorageCommand(List.of(), List.of(cell(table, key, location))));
      return () -> {};
    }
  }

  private StorageCommand.Cell cell(String table, Key key, Location location) {
    return switch (line.word(2)) {
      case "lost" -> new StorageCommand.Cell(table, key.bytes(), null);
      case "garbled" -> new StorageCommand.Cell(table, key.bytes(), new byte[] {0x7f, 0x7f});
      default ->
          Location.TABLE.cell(
              key,
              new Location(
                  new PackId(location.pack().value() ^ (1L << random.nextInt(7))),
                  location.offset(),
                  location.recordBytes(),
                  location.chunkBytes()));
    };
  }

  /** Flips one bit of a chunk's record each time it is run, while the pack is there. */
  private Runnable flip(Location location) {
    int at = Math.toIntExact(location.offset()) + random.nextInt(location.recordBytes());
    int bit = 1 << random.nextInt(8);
    return () -> {
      try (PackStore packs =
          onBucket
              ? new MemoryBucket(world.machine.bucketAddress())
              : new FolderPackStore(folder.packs())) {
        if (packs.list().containsKey(location.pack())) {
          byte[] bytes = Disk.read(packs, location.pack());
          bytes[at] ^= (byte) bit;
          Disk.replace(packs, location.pack(), bytes);
        }
      }
    };
  }
}
