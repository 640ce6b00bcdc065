package io.vaultfs.storage.sqlite;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Pool;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/** Commits on one connection with a synced WAL, and reads on a pool of others. */
final class SqliteBackend implements StorageBackend {
  private static final int MAX_IDLE_READERS = 8;

  private final Path file;
  private final boolean readOnly;

  /** Guarded by this. */
  private final SqliteConnection writer;

  private final Pool<SqliteConnection> readers;

  /**
   * Shared by readers, and exclusive to close. It has no owner, so a snapshot may change threads.
   */
  private final StampedLock inUse = new StampedLock();

  private volatile Set<String> tables;
  private volatile boolean closed;

  SqliteBackend(Path file, boolean readOnly) {
    this.file = file;
    this.readOnly = readOnly;
    this.writer = new SqliteConnection(file, readOnly);
    this.readers = new Pool<>(MAX_IDLE_READERS, () -> openReader(file), SqliteConnection::close);
    try {
      if (!readOnly) {
        writer.execute(
            "PRAGMA journal_mode = WAL",
            "PRAGMA synchronous = FULL",
            "PRAGMA cache_size = -32768",
            "PRAGMA journal_size_limit = 8388608");
      }
      this.tables = writer.tables();
    } catch (VfsException e) {
      writer.close();
      throw e;
    }
  }

  /** Each commit empties a reader's page cache, so it reads through a map instead. */
  private static SqliteConnection openReader(Path file) {
    SqliteConnection reader = new SqliteConnection(file, true);
    reader.execute("PRAGMA mmap_size = 68719476736");
    return reader;
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    try (Reader reader = new Reader(false)) {
      return reader.get(collection, key);
    }
  }

  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    try (Reader reader = new Reader(false)) {
      return reader.scan(collection, from, to, limit);
    }
  }

  @Override
  public StorageSnapshot snapshot() {
    return new Reader(true);
  }

  @Override
  public synchronized boolean commit(StorageCommand command) {
    checkWritable();
    if (!command.holdsIn(this)) {
      return false;
    }
    Set<String> known = new HashSet<>(tables);
    writer.execute("BEGIN IMMEDIATE");
    try {
      for (StorageCommand.Cell cell : command.mutations()) {
        if (known.add(cell.collection())) {
          writer.createTable(cell.collection());
        }
        writer.write(cell);
      }
      writer.execute("COMMIT");
    } catch (RuntimeException e) {
      try {
        writer.execute("ROLLBACK");
      } catch (VfsException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
    tables = known;
    return true;
  }

  private void checkWritable() {
    checkOpen();
    if (readOnly) {
      throw new VfsException(Reason.READ_ONLY, "the store is open read-only");
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new VfsException(Reason.IO_ERROR, "the store is closed");
    }
  }

  @Override
  public Set<String> collections() {
    return Set.copyOf(tables);
  }

  @Override
  public synchronized void compact() {
    checkWritable();
    writer.execute("VACUUM", "PRAGMA wal_checkpoint(TRUNCATE)");
  }

  @Override
  public long bytesOnDisk() {
    return HostFiles.size(requireNonNull(file.getParent()));
  }

  /** The writer goes last, as the last connection folds the WAL into the database. */
  @Override
  public synchronized void close() {
    long stamp = inUse.writeLock();
    try {
      closed = true;
      readers.close();
      writer.close();
    } finally {
      inUse.unlockWrite(stamp);
    }
  }

  /** A borrowed connection. Outside a transaction, each statement is one of its own. */
  private final class Reader implements StorageSnapshot {
    private final long stamp = inUse.readLock();
    private final boolean inTransaction;
    private final SqliteConnection connection;
    private final Set<String> visibleTables;
    private boolean done;

    Reader(boolean inTransaction) {
      this.inTransaction = inTransaction;
      try {
        checkOpen();
        connection = readers.take();
        if (inTransaction) {
          connection.execute("BEGIN");
        }
        // A transaction takes its view at its first read, which this is.
        visibleTables = inTransaction ? connection.tables() : tables;
      } catch (RuntimeException e) {
        inUse.unlockRead(stamp);
        throw e;
      }
    }

    private boolean has(String collection) {
      if (done) {
        throw new VfsException(Reason.IO_ERROR, "the snapshot is closed");
      }
      return visibleTables.contains(collection);
    }

    @Override
    public byte @Nullable [] get(String collection, byte[] key) {
      return has(collection) ? connection.get(collection, key) : null;
    }

    @Override
    public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
      return has(collection) ? connection.scan(collection, from, to, limit) : List.of();
    }

    @Override
    public void close() {
      if (done) {
        return;
      }
      done = true;
      try {
        if (inTransaction) {
          connection.execute("COMMIT");
        }
        readers.give(connection);
      } finally {
        inUse.unlockRead(stamp);
      }
    }
  }
}
