package io.vaultfs.tree;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Location;
import io.vaultfs.chunk.Sweep;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackStore;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.LocalStore;
import io.vaultfs.store.RecordSpace;
import io.vaultfs.store.Row;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A vault that this process has to itself. */
public record LocalCoordination(LocalStore store) implements Coordination {
  private static final Logger LOG = LoggerFactory.getLogger(LocalCoordination.class);

  /** An upload from before a crash may still be under way, so its number is skipped. */
  @Override
  public long lastPack(PackStore packs) {
    return Location.LAST_PACK.get(store.committed())
        + (packs.isRemote() ? ThreadLocalRandom.current().nextInt(1 << 8, 1 << 20) : 0);
  }

  @Override
  public FileWriter writerFor(LiveTree tree, ContentStore contents) {
    return ino -> new DirectHandle(tree, ino);
  }

  /** Deletes the orphans that a crash has left. */
  @Override
  public void opened(LiveTree live) {
    if (store.isReadOnly()) {
      return;
    }
    try {
      for (Row<Boolean> row : store.present().all(TreeTables.ORPHANS, live.branch().key())) {
        live.reclaim(TreeTables.inoOf(row.key()));
      }
    } catch (VfsException e) {
      // A damaged record must not keep fsck from opening the vault.
      LOG.warn("Cannot clear deleted files: {}", e.getMessage());
    }
  }

  @Override
  public boolean isOnlyProcess() {
    return true;
  }

  @Override
  public JobLock jobLock(String name) {
    return new JobLock();
  }

  @Override
  public Sweep startSweep(ChunkStore chunks) {
    return chunks.startLocalSweep();
  }

  @Override
  public RecordSpace recordSpace(FreeSpace disk) {
    return disk;
  }

  @Override
  public Caching caching() {
    return Caching.UNTIL_TOLD;
  }

  @Override
  public void close() {
    store.close();
  }
}
