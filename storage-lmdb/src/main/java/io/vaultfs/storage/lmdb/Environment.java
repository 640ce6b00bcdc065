package io.vaultfs.storage.lmdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.support.Pool;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lmdbjava.CopyFlags;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.Txn;

/** One opening of the LMDB file. Using it after {@link #close} would crash the JVM. */
final class Environment implements AutoCloseable {
  /** The map cannot grow under a reader, so it starts huge. It is address space, not memory. */
  private static final long MAP_BYTES = 128L << 30;

  private static final int MAX_COLLECTIONS = 64;
  private static final int MAX_READERS = 1024;
  private static final int MAX_IDLE_READERS = 16;

  private final Env<ByteBuffer> env;
  private final Pool<LmdbReader> readers;
  private final ByteBuffer key = ByteBuffer.allocateDirect(StorageBackend.MAX_KEY_BYTES);
  private ByteBuffer value = ByteBuffer.allocateDirect(4096);

  /** Replaced, never changed: a transaction can use only databases that were open when it began. */
  private volatile Map<String, Dbi<ByteBuffer>> databases = Map.of();

  Environment(Path file, boolean readOnly) {
    List<EnvFlags> flags = new ArrayList<>(List.of(EnvFlags.MDB_NOSUBDIR, EnvFlags.MDB_NOTLS));
    if (readOnly) {
      flags.add(EnvFlags.MDB_RDONLY_ENV);
    }
    env =
        Env.create()
            .setMapSize(MAP_BYTES)
            .setMaxDbs(MAX_COLLECTIONS)
            .setMaxReaders(MAX_READERS)
            .open(file.toFile(), 0600, flags.toArray(EnvFlags[]::new));
    readers = new Pool<>(MAX_IDLE_READERS, () -> new LmdbReader(env), LmdbReader::dispose);
    for (byte[] name : env.getDbiNames()) {
      open(new String(name, UTF_8));
    }
  }

  private void open(String name, DbiFlags... flags) {
    Map<String, Dbi<ByteBuffer>> more = new HashMap<>(databases);
    more.put(name, env.openDbi(name, flags));
    databases = more;
  }

  Set<String> collections() {
    return Set.copyOf(databases.keySet());
  }

  LmdbReader beginRead() {
    LmdbReader reader = readers.take();
    reader.begin(databases);
    return reader;
  }

  void endRead(LmdbReader reader) {
    reader.end();
    readers.give(reader);
  }

  /** For one thread at a time. */
  void write(List<StorageCommand.Cell> cells) {
    for (StorageCommand.Cell cell : cells) {
      if (!databases.containsKey(cell.collection())) {
        open(cell.collection(), DbiFlags.MDB_CREATE);
      }
    }
    try (Txn<ByteBuffer> txn = env.txnWrite()) {
      for (StorageCommand.Cell cell : cells) {
        write(txn, requireNonNull(databases.get(cell.collection())), cell);
      }
      txn.commit();
    }
  }

  private void write(Txn<ByteBuffer> txn, Dbi<ByteBuffer> database, StorageCommand.Cell cell) {
    key.clear().put(cell.key()).flip();
    byte[] bytes = cell.value();
    if (bytes == null) {
      database.delete(txn, key);
      return;
    }
    if (bytes.length > value.capacity()) {
      value = ByteBuffer.allocateDirect(bytes.length * 2);
    }
    database.put(txn, key, value.clear().put(bytes).flip());
  }

  /** Writes the records, and no free pages, to a new file. */
  void copyTo(Path file) {
    env.copy(file.toFile(), CopyFlags.MDB_CP_COMPACT);
  }

  @Override
  public void close() {
    readers.close();
    env.close();
  }
}
