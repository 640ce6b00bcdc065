package io.vaultfs.cluster;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Sweep;
import io.vaultfs.content.Content;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.history.Branches;
import io.vaultfs.settings.Settings;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.Key;
import io.vaultfs.store.RecordSpace;
import io.vaultfs.store.Store;
import io.vaultfs.store.VaultClock;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Coordination;
import io.vaultfs.tree.FileWriter;
import io.vaultfs.tree.JobLock;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.PastFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A vault that other hosts may have open too. */
public final class SharedCoordination implements Coordination {
  private static final Duration RELAY_INTERVAL = Duration.ofMillis(20);
  private static final Duration WRITE_BACK_INTERVAL = Duration.ofSeconds(5);

  private final Cluster cluster;
  private @Nullable OrphanSweeper orphans;

  /** Takes a lease for the host whose folder this is. */
  public SharedCoordination(
      SharedBackend backend, VaultClock clock, boolean readOnly, Path folder, Settings settings)
      throws IOException {
    SharedConfig.check(backend);
    cluster = new Cluster(backend, clock, readOnly, HostIdentity.of(folder), settings);
  }

  /**
   * Begins to answer the other hosts. Call it once, when the rest of the vault has been opened.
   *
   * @param purgeNote the file in which this host notes the last purge that it has seen
   * @param dropCaches is run after a purge on any host
   */
  public void start(ChunkStore chunks, Branches branches, Path purgeNote, Runnable dropCaches) {
    cluster.participants().add(new Packs(chunks, branches.main().history().pastFiles()));
    PurgeWatch purges = new PurgeWatch(store(), purgeNote, dropCaches);
    purges.check();
    cluster.tasks().every("purges", () -> Duration.ofSeconds(1), purges::check);
    orphans = new OrphanSweeper(cluster, branches);
    if (!store().isReadOnly()) {
      cluster.tasks().every("orphans", () -> Duration.ofSeconds(5), orphans::round);
    }
    cluster.start();
  }

  /** Keeps other hosts' collections from taking what this one is uploading or reading. */
  private record Packs(ChunkStore chunks, PastFiles pastFiles) implements Participant {
    /** What the old lease has uploaded and not committed may have been collected. */
    @Override
    public void leaseReplaced(long lease) {
      chunks.startOver(Cluster.lastPackBefore(lease));
    }

    @Override
    public void collecting(boolean on) {
      chunks.avoidOldPacks(on);
    }

    @Override
    public Stream<Content> contentsInUse() {
      return pastFiles.openContent().stream();
    }
  }

  public Cluster cluster() {
    return cluster;
  }

  @Override
  public Store store() {
    return cluster.store();
  }

  @Override
  public long lastPack(PackStore packs) {
    return Cluster.lastPackBefore(cluster.lease());
  }

  @Override
  public FileWriter writerFor(LiveTree tree, ContentStore contents) {
    WriteBack writeBack = new WriteBack(tree, contents, cluster);
    cluster.participants().add(writeBack);
    cluster.tasks().every("write-back", () -> WRITE_BACK_INTERVAL, writeBack::commitBuffered);
    return writeBack;
  }

  @Override
  public void opened(LiveTree tree) {
    RemoteChangeRelay relay = new RemoteChangeRelay(tree);
    cluster.participants().add(relay);
    cluster.tasks().every("relay", () -> RELAY_INTERVAL, relay::tellKernel);
  }

  @Override
  public boolean isOnlyProcess() {
    return false;
  }

  @Override
  public Set<Ino> pollOpenInodes(Branch branch) {
    return cluster.poll().hold().inodes().stream()
        .filter(key -> key.startsWith(branch.key()))
        .map(Branch::inoOf)
        .collect(Collectors.toSet());
  }

  @Override
  public void clearOrphans() {
    requireNonNull(orphans).clearAll();
  }

  @Override
  public JobLock jobLock(String name) {
    return new SharedJobLock(name, cluster);
  }

  @Override
  public Sweep startSweep(ChunkStore chunks) {
    return new SharedSweep(chunks, cluster);
  }

  /** The journal has the names too. */
  @Override
  public void purged() {
    store()
        .update(
            transaction -> {
              transaction
                  .all(RemoteChange.JOURNAL, Key.EMPTY)
                  .forEach(row -> transaction.delete(RemoteChange.JOURNAL, row.key()));
              PurgeWatch.PURGES.add(transaction, 1);
            });
  }

  @Override
  public RecordSpace recordSpace(FreeSpace disk) {
    return RecordSpace.UNLIMITED;
  }

  @Override
  public Caching caching() {
    return Caching.SHARED;
  }

  @Override
  public Optional<FileLocks> fileLocks(LiveTree tree) {
    return Optional.of(new SharedLocks(tree, cluster));
  }

  @Override
  public boolean isLeader() {
    return cluster.isEldest();
  }

  @Override
  public void stopWaiting() {
    cluster.stopWaiting();
  }

  @Override
  public void close() {
    cluster.close();
  }
}
