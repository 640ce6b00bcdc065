package io.vaultfs.storage.lmdb;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.BufferOverflowException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.LmdbException;

/** Commits with LMDB's full syncing, and compacts by copying to a new file. */
final class LmdbBackend implements StorageBackend {
  private final Path file;
  private final boolean readOnly;

  /**
   * Shared by all who use the environment, and exclusive to replace or close it. It has no owner,
   * so a snapshot may end on another thread. Commits and compaction take this object's monitor
   * first.
   */
  private final StampedLock inUse = new StampedLock();

  private @Nullable Environment environment;

  LmdbBackend(Path file, boolean readOnly) {
    this.file = file;
    this.readOnly = readOnly;
    this.environment = openEnvironment();
  }

  private Environment openEnvironment() {
    try {
      return new Environment(file, readOnly);
    } catch (LmdbException e) {
      throw VfsException.io("cannot open " + file, e);
    }
  }

  private Environment environment() {
    if (environment == null) {
      throw new VfsException(Reason.IO_ERROR, "the store is closed");
    }
    return environment;
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    try (StorageSnapshot snapshot = snapshot()) {
      return snapshot.get(collection, key);
    }
  }

  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    try (StorageSnapshot snapshot = snapshot()) {
      return snapshot.scan(collection, from, to, limit);
    }
  }

  @Override
  public StorageSnapshot snapshot() {
    long stamp = inUse.readLock();
    try {
      return new Snapshot(environment(), stamp);
    } catch (RuntimeException e) {
      inUse.unlockRead(stamp);
      throw readFailure(e);
    }
  }

  private VfsException readFailure(RuntimeException cause) {
    return VfsException.io("cannot read " + file, cause);
  }

  @Override
  public synchronized boolean commit(StorageCommand command) {
    checkWritable();
    if (!command.holdsIn(this)) {
      return false;
    }
    try {
      environment().write(command.mutations());
      return true;
    } catch (LmdbException | BufferOverflowException e) {
      throw VfsException.io("cannot write " + file, e);
    }
  }

  private void checkWritable() {
    if (readOnly) {
      throw new VfsException(Reason.READ_ONLY, "the store is open read-only");
    }
  }

  @Override
  public synchronized Set<String> collections() {
    return environment().collections();
  }

  /** Commits wait for the copy. Reads wait only for the swap. */
  @Override
  public synchronized void compact() {
    checkWritable();
    Path copy = file.resolveSibling("compacted.mdb");
    try {
      try {
        Files.deleteIfExists(copy);
        environment().copyTo(copy);
        Files.setPosixFilePermissions(copy, HostFiles.PRIVATE_FILE.value());
        HostFiles.sync(HostFiles.adopt(copy));
        replaceWith(copy);
      } finally {
        Files.deleteIfExists(copy);
      }
    } catch (IOException | LmdbException e) {
      throw VfsException.io("cannot compact " + file, e);
    }
  }

  private void replaceWith(Path copy) throws IOException {
    long stamp = inUse.writeLock();
    try {
      closeEnvironment();
      try {
        HostFiles.moveDurably(copy, file);
      } finally {
        environment = openEnvironment();
      }
    } finally {
      inUse.unlockWrite(stamp);
    }
  }

  @Override
  public long bytesOnDisk() {
    return HostFiles.size(requireNonNull(file.getParent()));
  }

  @Override
  public synchronized void close() {
    long stamp = inUse.writeLock();
    try {
      closeEnvironment();
    } finally {
      inUse.unlockWrite(stamp);
    }
  }

  private void closeEnvironment() {
    if (environment != null) {
      environment.close();
      environment = null;
    }
  }

  private final class Snapshot implements StorageSnapshot {
    private final Environment owner;
    private final long stamp;
    private @Nullable LmdbReader reader;

    Snapshot(Environment owner, long stamp) {
      this.owner = owner;
      this.stamp = stamp;
      this.reader = owner.beginRead();
    }

    private LmdbReader reader() {
      if (reader == null) {
        throw new VfsException(Reason.IO_ERROR, "the snapshot is closed");
      }
      return reader;
    }

    @Override
    public byte @Nullable [] get(String collection, byte[] key) {
      try {
        return reader().get(collection, key);
      } catch (LmdbException e) {
        throw readFailure(e);
      }
    }

    @Override
    public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
      try {
        return reader().scan(collection, from, to, limit);
      } catch (LmdbException e) {
        throw readFailure(e);
      }
    }

    @Override
    public void close() {
      if (reader != null) {
        owner.endRead(reader);
        reader = null;
        inUse.unlockRead(stamp);
      }
    }
  }
}
