package io.vaultfs.simulation;

import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageProvider;
import io.vaultfs.spi.StorageSnapshot;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A backend that works in memory and leaves its commits in one file when it is closed, so that a
 * vault's folder can be copied and backed up as any other. The simulation closes it at a crash too.
 */
public final class MemoryBackend implements StorageBackend {
  static final String NAME = "memory";

  private final Path file;
  private final Faults faults;
  private volatile Tables tables;
  private volatile boolean changed;

  private MemoryBackend(Path folder, boolean exists) {
    file = folder.resolve("data.memory");
    faults = Machine.of(folder.toString()).faults;
    tables = exists ? Machine.io(this::load) : new Tables(Map.of());
    changed = !exists;
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    return tables.get(collection, key);
  }

  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    return tables.scan(collection, from, to, limit);
  }

  @Override
  public StorageSnapshot snapshot() {
    return tables;
  }

  @Override
  public synchronized boolean commit(StorageCommand command) {
    faults.before("backend.commit", false);
    if (!command.holdsIn(tables)) {
      return false;
    }
    tables = tables.with(command.mutations());
    changed = true;
    return true;
  }

  @Override
  public Set<String> collections() {
    return tables.byName.keySet();
  }

  @Override
  public void compact() {}

  @Override
  public long bytesOnDisk() {
    return 0;
  }

  @Override
  public synchronized void close() {
    if (changed) {
      changed = false;
      Machine.io(this::save);
    }
  }

  private Path save() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    for (String collection : collections()) {
      for (KeyValue row : scan(collection, new byte[0], null, Integer.MAX_VALUE)) {
        out.writeUTF(collection);
        for (byte[] part : List.of(row.key(), row.value())) {
          out.writeInt(part.length);
          out.write(part);
        }
      }
    }
    return Files.write(file, bytes.toByteArray());
  }

  private Tables load() throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)));
    List<StorageCommand.Cell> cells = new ArrayList<>();
    while (in.available() > 0) {
      cells.add(
          new StorageCommand.Cell(
              in.readUTF(), in.readNBytes(in.readInt()), in.readNBytes(in.readInt())));
    }
    return new Tables(Map.of()).with(cells);
  }

  /** One state, which never changes. */
  private record Tables(Map<String, NavigableMap<byte[], byte[]>> byName)
      implements StorageSnapshot {
    private static final NavigableMap<byte[], byte[]> NONE = new TreeMap<>(Arrays::compareUnsigned);

    Tables with(List<StorageCommand.Cell> cells) {
      Map<String, NavigableMap<byte[], byte[]>> copies = new HashMap<>();
      for (StorageCommand.Cell cell : cells) {
        NavigableMap<byte[], byte[]> rows =
            copies.computeIfAbsent(cell.collection(), name -> new TreeMap<>(rows(name)));
        rows.compute(cell.key(), (key, old) -> cell.value());
      }
      byName.forEach(copies::putIfAbsent);
      return new Tables(copies);
    }

    private NavigableMap<byte[], byte[]> rows(String collection) {
      return byName.getOrDefault(collection, NONE);
    }

    @Override
    public byte @Nullable [] get(String collection, byte[] key) {
      return rows(collection).get(key);
    }

    @Override
    public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
      List<KeyValue> found = new ArrayList<>();
      for (Map.Entry<byte[], byte[]> row : rows(collection).tailMap(from, true).entrySet()) {
        if (found.size() == limit
            || (to != null && Arrays.compareUnsigned(row.getKey(), to) >= 0)) {
          break;
        }
        found.add(new KeyValue(row.getKey(), row.getValue()));
      }
      return found;
    }

    @Override
    public void close() {}
  }

  /** For {@link java.util.ServiceLoader}. */
  public static final class Provider implements StorageProvider {
    @Override
    public String name() {
      return NAME;
    }

    @Override
    public StorageBackend create(Path folder) {
      return new MemoryBackend(folder, false);
    }

    @Override
    public StorageBackend open(Path folder, boolean readOnly) {
      return new MemoryBackend(folder, true);
    }
  }
}
