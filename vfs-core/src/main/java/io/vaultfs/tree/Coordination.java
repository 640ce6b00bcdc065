package io.vaultfs.tree;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Sweep;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.spi.PackStore;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.RecordSpace;
import io.vaultfs.store.Store;
import java.util.Optional;
import java.util.Set;

/**
 * What differs between a vault that one process has to itself and one that hosts share. It is
 * chosen once, when the vault is opened, and nothing above asks which it is.
 */
public interface Coordination extends AutoCloseable {
  Store store();

  /** The number above which this process numbers its packs. */
  long lastPack(PackStore packs);

  /** How writes reach the inodes of a branch. */
  FileWriter writerFor(LiveTree tree, ContentStore contents);

  /** A branch has been opened, and has not been used yet. */
  void opened(LiveTree tree);

  /** Whether this process sees every open file and makes every change. */
  boolean isOnlyProcess();

  /** Asks all hosts which inodes of a branch they have in use. A mounted root counts. */
  default Set<Ino> pollOpenInodes(Branch branch) {
    return Set.of();
  }

  /** Deletes the inodes that have no name and have been waiting for {@link #pollOpenInodes}. */
  default void clearOrphans() {}

  /** The lock on one kind of work. */
  JobLock jobLock(String name);

  /** Starts the one sweep that may run. */
  Sweep startSweep(ChunkStore chunks);

  /** Has other hosts drop what they still hold of purged files. */
  default void purged() {}

  RecordSpace recordSpace(FreeSpace disk);

  /** How long the kernel may trust what it has learnt. */
  Caching caching();

  /** Empty if the kernel can keep the locks on files. */
  default Optional<FileLocks> fileLocks(LiveTree tree) {
    return Optional.empty();
  }

  /** Whether this process is the one to do the background work. */
  default boolean isLeader() {
    return true;
  }

  /** Ends all waiting for other hosts, as the vault is about to close. */
  default void stopWaiting() {}

  /** Commits what is left. */
  @Override
  void close();
}
