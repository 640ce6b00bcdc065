package io.vaultfs.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.Connector;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Deletions;
import io.vaultfs.store.Key;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.support.Progress;
import io.vaultfs.support.Threads;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The sources of a vault, and their jobs. Changes are durable on return. */
public final class SourceRegistry {
  public static final Counter LAST_SOURCE = new Counter("source", ManifestLine.TABLE);

  private static final Duration SAVE_INTERVAL = Duration.ofSeconds(1);

  private final CoreServices core;
  private final Store store;
  private final LiveTree live;
  private final Path vault;
  private final OwnFolders ownFolders;
  private final Set<Name> busy = ConcurrentHashMap.newKeySet();

  public SourceRegistry(CoreServices core, LiveTree live, Path vault, OwnFolders ownFolders) {
    this.core = core;
    this.store = core.store();
    this.live = live;
    this.vault = vault;
    this.ownFolders = ownFolders;
  }

  /** By name. */
  public List<Source> list() {
    return store.present().values(Source.TABLE);
  }

  /**
   * Drops the lines of purged files, and the errors of every last job, since they have names. A
   * source that still has such a file brings it in again.
   */
  public static void forgetFiles(Rows rows, Predicate<Ino> isPurged, Deletions deletions) {
    deletions.add(Source::forgetErrors);
    for (Row<ManifestLine> row : rows.all(ManifestLine.TABLE, Key.EMPTY)) {
      if (isPurged.test(row.value().ino())) {
        deletions.delete(ManifestLine.TABLE, row.key());
      }
    }
  }

  public Source get(String name) {
    return list().stream()
        .filter(source -> source.name().toString().equals(name))
        .findAny()
        .orElseThrow(
            () ->
                new VfsException(
                    Reason.NOT_FOUND,
                    "no source is named '" + name + "'; 'vaultfs source list' shows them"));
  }

  /** On a shared vault, a folder is the source only on the host where it was added. */
  public boolean isReachable(Source source) {
    return !schemeOf(source.address()).equalsIgnoreCase("file") || ownFolders.has(source);
  }

  /** Makes this host's sources the own of a shared vault that keeps its notes there. */
  public void bequeath(Path notes) {
    list().stream().filter(this::isReachable).forEach(new OwnFolders.Noted(notes)::add);
  }

  /** Whether its last job was ended by a crash, or is running on another host. */
  public boolean wasInterrupted(Source source) {
    SyncJob job = source.job();
    return job != null && job.state() == SyncJob.State.RUNNING && !busy.contains(source.name());
  }

  /** The source must be there now. An address without a scheme is a whole path. */
  public Source add(String name, String address, VaultPath folder) {
    Name checked = Name.of(name);
    checkIsFolderOrFree(folder);
    try (SourceReader reader = open(address)) {
      reader.root();
    }
    Source added =
        store.write(
            transaction -> {
              for (Source other : transaction.values(Source.TABLE)) {
                if (other.name().equals(checked)) {
                  throw new VfsException(
                      Reason.EXISTS,
                      "the source '" + name + "' exists; remove it or choose another name");
                }
                if (other.folder().startsWith(folder) || folder.startsWith(other.folder())) {
                  throw new VfsException(
                      Reason.EXISTS,
                      other.folder()
                          + " is the folder of the source '"
                          + other.name()
                          + "'; choose one apart from it");
                }
              }
              Source source =
                  new Source(LAST_SOURCE.add(transaction, 1), checked, address, folder, null);
              transaction.put(Source.TABLE, Source.key(checked), source);
              Receipts.settle(transaction);
              return source;
            });
    ownFolders.add(added);
    store.sync();
    return added;
  }

  private void checkIsFolderOrFree(VaultPath folder) {
    Tree tree = live.present();
    Ino ino = tree.lookup(folder);
    if (ino != null && !tree.inode(ino).isDirectory()) {
      throw new VfsException(
          Reason.NOT_A_DIRECTORY, folder + " is not a folder; move it away or choose another");
    }
  }

  private static String schemeOf(String address) {
    return address.startsWith("/") ? "file" : address.split("://", 2)[0];
  }

  private SourceReader open(String address) {
    String scheme = schemeOf(address);
    for (Connector connector :
        ServiceLoader.load(Connector.class, SourceRegistry.class.getClassLoader())) {
      if (connector.scheme().equalsIgnoreCase(scheme)) {
        return connector.open(address, vault);
      }
    }
    throw new VfsException(
        Reason.NOT_SUPPORTED,
        "there is no connector for " + scheme + "://; name a folder or s3://BUCKET/PREFIX");
  }

  /** Forgets a source. What it has brought in stays. */
  public Source remove(String name, Progress progress) {
    return alone(
        name,
        progress,
        source -> {
          store.update(transaction -> transaction.delete(Source.TABLE, Source.key(source.name())));
          deleteRows(ManifestLine.TABLE, source);
          deleteRows(ManifestLine.HELD, source);
          store.sync();
          return source;
        });
  }

  private void deleteRows(Table<?> table, Source source) {
    for (Row<?> row : store.present().all(table, Key.EMPTY.number(source.id()))) {
      store.update(transaction -> transaction.delete(table, row.key()));
    }
  }

  /** A sync with no option but {@link SyncOptions#allowEmpty}. */
  public Source sync(String name, boolean allowEmpty, Progress progress) {
    return sync(name, new SyncOptions(allowEmpty, false, false), progress);
  }

  /**
   * Waits for any job of the source that is running, and then runs one. It fails, and deletes
   * nothing, if the source cannot be read. Faults of single files, and what was held back, are in
   * the job's errors.
   */
  public Source sync(String name, SyncOptions options, Progress progress) {
    if (!isReachable(get(name))) {
      throw new VfsException(
          Reason.NOT_FOUND, "'" + name + "' is a folder of another host; sync it there");
    }
    return alone(name, progress, source -> run(source, options, progress));
  }

  private Source alone(String name, Progress progress, UnaryOperator<Source> work) {
    Name key = get(name).name();
    while (!busy.add(key)) {
      progress.report("waiting for the sync that is running", 0);
      Threads.sleep(Duration.ofMillis(50));
    }
    try {
      return core.coordination()
          .jobLock("source " + get(name).id())
          .hold(() -> work.apply(get(name)));
    } finally {
      busy.remove(key);
    }
  }

  private Source run(Source source, SyncOptions options, Progress progress) {
    SyncCounts counts = new SyncCounts(store.now());
    save(source, counts, SyncJob.State.RUNNING);
    long[] savedAt = {System.nanoTime()};
    Progress saving =
        (stage, count) -> {
          progress.report(stage, count);
          if (System.nanoTime() - savedAt[0] > SAVE_INTERVAL.toNanos()) {
            savedAt[0] = System.nanoTime();
            save(source, counts, SyncJob.State.RUNNING);
          }
        };
    try (SourceReader reader = open(source.address())) {
      new Sync(core, live, source, reader, options, counts, saving).run();
      return save(source, counts, SyncJob.State.DONE);
    } catch (VfsException e) {
      counts.fail(VaultPath.ROOT, requireNonNull(e.getMessage()));
      save(source, counts, SyncJob.State.FAILED);
      throw new VfsException(
          e.reason(), "cannot sync '" + source.name() + "': " + e.getMessage(), e);
    } finally {
      store.sync();
    }
  }

  private Source save(Source source, SyncCounts counts, SyncJob.State state) {
    Source saved = source.withJob(counts.job(state));
    store.update(transaction -> transaction.put(Source.TABLE, Source.key(source.name()), saved));
    return saved;
  }
}
