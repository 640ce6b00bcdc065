package io.vaultfs.testing;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageProvider;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.support.HostFiles;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A backend that works in memory. It leaves its commits in one file when it is closed or compacted,
 * so that a vault's folder can be copied and backed up as any other. A test that cuts the power
 * therefore closes it too.
 */
public final class MemoryBackend implements StorageBackend {
  public static final String NAME = "memory";

  private final Path file;
  private final boolean readOnly;
  private final Consumer<String> listener;
  private volatile MemoryTables tables = MemoryTables.EMPTY;
  private volatile boolean closed;
  private boolean changed;

  private MemoryBackend(Path folder, boolean readOnly) {
    this.file = folder.resolve("data.memory");
    this.readOnly = readOnly;
    this.listener = StoreCalls.listenerOf(folder.toString());
  }

  private MemoryTables tables() {
    if (closed) {
      throw new VfsException(Reason.IO_ERROR, "the store is closed");
    }
    return tables;
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    return tables().get(collection, key);
  }

  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    return tables().scan(collection, from, to, limit);
  }

  @Override
  public StorageSnapshot snapshot() {
    return tables();
  }

  @Override
  public synchronized boolean commit(StorageCommand command) {
    if (readOnly) {
      throw new VfsException(Reason.READ_ONLY, "the store is open read-only");
    }
    listener.accept("backend.commit");
    if (!command.holdsIn(tables())) {
      return false;
    }
    tables = tables.with(command.mutations());
    changed = true;
    return true;
  }

  @Override
  public Set<String> collections() {
    return tables().byName().keySet();
  }

  @Override
  public synchronized void compact() {
    saveIfChanged();
  }

  @Override
  public long bytesOnDisk() {
    return HostFiles.size(file);
  }

  @Override
  public synchronized void close() {
    saveIfChanged();
    closed = true;
  }

  private void saveIfChanged() {
    if (!changed) {
      return;
    }
    changed = false;
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (String collection : collections()) {
        for (KeyValue row : scan(collection, new byte[0], null, Integer.MAX_VALUE)) {
          out.writeUTF(collection);
          for (byte[] part : List.of(row.key(), row.value())) {
            out.writeInt(part.length);
            out.write(part);
          }
        }
      }
    } catch (IOException e) {
      throw VfsException.io("cannot write " + file, e);
    }
  }

  private void load() throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)));
    List<StorageCommand.Cell> cells = new ArrayList<>();
    while (in.available() > 0) {
      cells.add(
          new StorageCommand.Cell(
              in.readUTF(), in.readNBytes(in.readInt()), in.readNBytes(in.readInt())));
    }
    tables = MemoryTables.EMPTY.with(cells);
  }

  /** For {@link java.util.ServiceLoader}. */
  public static final class Provider implements StorageProvider {
    @Override
    public String name() {
      return NAME;
    }

    @Override
    public StorageBackend create(Path folder) {
      MemoryBackend backend = new MemoryBackend(folder, false);
      try {
        HostFiles.createFile(backend.file);
      } catch (IOException e) {
        throw VfsException.io("cannot make " + backend.file, e);
      }
      return backend;
    }

    @Override
    public StorageBackend open(Path folder, boolean readOnly) {
      MemoryBackend backend = new MemoryBackend(folder, readOnly);
      try {
        backend.load();
      } catch (IOException e) {
        throw VfsException.io(backend.file + " is missing or cut short", e);
      }
      return backend;
    }
  }
}
