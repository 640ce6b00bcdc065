package io.vaultfs.vault;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a vault to one process. The kernel lets go of it when that process dies. */
final class VaultLock implements AutoCloseable {
  /** Closing any descriptor of a file drops the process's lock on it, so none is opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;

  private VaultLock(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  /** Fails with {@link Reason#BUSY} if the vault is open. */
  static VaultLock acquire(VaultFolder folder) {
    Path path = folder.lock();
    if (!HELD.add(path)) {
      throw busy(folder);
    }
    VaultLock lock = null;
    try {
      Set<StandardOpenOption> options = Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      lock = new VaultLock(path, FileChannel.open(path, options, HostFiles.PRIVATE_FILE));
      if (lock.channel.tryLock() != null) {
        return lock;
      }
      lock.close();
      throw busy(folder);
    } catch (IOException e) {
      HELD.remove(path);
      if (lock != null) {
        lock.close();
      }
      throw VfsException.io("cannot lock " + folder.path(), e);
    }
  }

  private static VfsException busy(VaultFolder folder) {
    return new VfsException(
        Reason.BUSY, folder.path() + " is in use by another process; try again when it is done");
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw VfsException.io("cannot unlock " + path, e);
    } finally {
      HELD.remove(path);
    }
  }
}
