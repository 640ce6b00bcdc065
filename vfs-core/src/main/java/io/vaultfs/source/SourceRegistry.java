package io.vaultfs.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.cluster.JobLock;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Recorder;
import io.vaultfs.spi.Connector;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.support.Progress;
import io.vaultfs.support.Threads;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

/** The sources of a vault, and their jobs. Changes are durable on return. */
public final class SourceRegistry {
  private static final Counter LAST_SOURCE = new Counter("source");
  private static final Duration SAVE_INTERVAL = Duration.ofSeconds(1);

  private final LiveTree live;
  private final Recorder recorder;
  private final Path vault;
  private final OwnFolders ownFolders;
  private final Set<Name> busy = ConcurrentHashMap.newKeySet();

  /**
   * {@code notes} is a folder in which a host of a shared vault notes which sources are its own.
   */
  public SourceRegistry(LiveTree live, Recorder recorder, Path vault, Path notes) {
    this.ownFolders = new OwnFolders(notes);
    this.live = live;
    this.recorder = recorder;
    this.vault = vault;
  }

  /** By name. */
  public List<Source> list() {
    return list(live.store().present());
  }

  private static List<Source> list(Rows rows) {
    List<Source> sources = new ArrayList<>();
    rows.all(Source.TABLE, Key.EMPTY).forEach(row -> sources.add(row.value()));
    return sources;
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
    return live.cluster().isEmpty()
        || !schemeOf(source.address()).equalsIgnoreCase("file")
        || ownFolders.has(source);
  }

  /** Makes this host's sources the own of a shared vault that keeps its notes there. */
  public void bequeath(Path notes) {
    list().stream().filter(this::isReachable).forEach(new OwnFolders(notes)::add);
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
        live.store()
            .write(
                transaction -> {
                  for (Source other : list(transaction)) {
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
    if (live.cluster().isPresent()) {
      ownFolders.add(added);
    }
    live.store().sync();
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
          live.store()
              .update(transaction -> transaction.delete(Source.TABLE, Source.key(source.name())));
          deleteRows(Synced.TABLE, source);
          deleteRows(Synced.HELD, source);
          live.store().sync();
          return source;
        });
  }

  private void deleteRows(Table<?> table, Source source) {
    for (Row<?> row : live.store().present().all(table, Key.EMPTY.number(source.id()))) {
      live.store().update(transaction -> transaction.delete(table, row.key()));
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
      return new JobLock("source " + get(name).id(), live.cluster())
          .hold(() -> work.apply(get(name)));
    } finally {
      busy.remove(key);
    }
  }

  private Source run(Source source, SyncOptions options, Progress progress) {
    Tally tally = new Tally(live.store().now());
    save(source, tally, SyncJob.State.RUNNING);
    long[] savedAt = {System.nanoTime()};
    Progress saving =
        (stage, count) -> {
          progress.report(stage, count);
          if (System.nanoTime() - savedAt[0] > SAVE_INTERVAL.toNanos()) {
            savedAt[0] = System.nanoTime();
            save(source, tally, SyncJob.State.RUNNING);
          }
        };
    try (SourceReader reader = open(source.address())) {
      new Sync(live, recorder, source, reader, options, tally, saving).run();
      return save(source, tally, SyncJob.State.DONE);
    } catch (VfsException e) {
      tally.fail(VaultPath.ROOT, requireNonNull(e.getMessage()));
      save(source, tally, SyncJob.State.FAILED);
      throw new VfsException(
          e.reason(), "cannot sync '" + source.name() + "': " + e.getMessage(), e);
    } finally {
      live.store().sync();
    }
  }

  private Source save(Source source, Tally tally, SyncJob.State state) {
    Source saved = source.withJob(tally.job(state));
    live.store()
        .update(transaction -> transaction.put(Source.TABLE, Source.key(source.name()), saved));
    return saved;
  }
}
