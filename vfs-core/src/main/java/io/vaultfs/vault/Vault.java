package io.vaultfs.vault;

import io.vaultfs.check.Checker;
import io.vaultfs.check.MendedCounters;
import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.cluster.Cluster;
import io.vaultfs.cluster.Seat;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.ChangeListener;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Branches;
import io.vaultfs.history.History;
import io.vaultfs.history.Recorder;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.maintenance.Usage;
import io.vaultfs.merge.Merged;
import io.vaultfs.merge.Merger;
import io.vaultfs.merge.Settlement;
import io.vaultfs.migration.Format;
import io.vaultfs.restore.Restorer;
import io.vaultfs.seal.Seals;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.source.SourceRegistry;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.store.Commit;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.LocalStore;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Sessions;
import io.vaultfs.store.SharedStore;
import io.vaultfs.store.Store;
import io.vaultfs.store.VaultClock;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.tags.Metadata;
import io.vaultfs.tags.Tags;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.OpenInodes;
import io.vaultfs.upkeep.Upkeep;
import io.vaultfs.views.Finder;
import io.vaultfs.views.MountedVfs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An open vault. One process has its folder open at a time, and any of its threads may use it.
 *
 * <pre>{@code
 * try (Vault vault = Vault.open(path)) {
 *   Vfs vfs = vault.vfs();
 *   Ino ino = vfs.create(new Link(Ino.ROOT, Name.of("a.txt")), NewFile.file(access)).ino();
 *   try (OpenFile file = vfs.open(ino, OpenMode.WRITE)) {
 *     file.write(0, ByteBuffer.wrap(bytes));
 *   }
 * }
 * }</pre>
 */
public final class Vault implements AutoCloseable {
  private final VaultFolder folder;
  private final boolean readOnly;

  /** What to close, last opened first. */
  private final Deque<Runnable> closers;

  private final Layout layout;

  private final Settings settings;
  private final LiveTree live;
  private final History history;
  private final Maintenance maintenance;
  private final Checker checker;
  private final Upkeep upkeep;
  private final SourceRegistry sources;
  private final VaultCopier copier;
  private final Receipts receipts;
  private final Vfs vfs;

  private Vault(VaultFolder folder, VaultOptions options, Deque<Runnable> closers)
      throws IOException {
    this.folder = folder;
    this.readOnly = options.readOnly();
    this.closers = closers;
    closers.push(VaultLock.acquire(folder)::close);
    settings = new Settings(folder.settings());
    Format format = Format.read(folder.path());
    Stores stores = Stores.of(folder, format.backend(), settings);
    layout = stores.layout();
    if (!readOnly && layout.store().isEmpty()) {
      new SeparatePacks(folder).claim();
    }
    StorageBackend stored = options.backends().apply(stores.openBackend(readOnly));
    closers.push(stored::close);
    StorageBackend backend = MendedCounters.over(format.upgraded(stored, readOnly));
    PackStore guarded = stores.openGuardedPacks(backend);
    PackStore packs = options.packs().apply(guarded);
    closers.push(packs::close);

    Optional<Cluster> cluster =
        backend instanceof SharedBackend shared
            ? Optional.of(join(shared, options))
            : Optional.empty();
    Store store =
        cluster.isPresent()
            ? cluster.get().store()
            : new LocalStore(
                backend,
                new VaultClock(options.clock(), options.uptime()),
                options.commitInterval(),
                readOnly);
    Sessions.start(store);
    ChunkStore chunks =
        new ChunkStore(
            store,
            cluster,
            packs,
            () -> settings.get(Setting.PACK_SIZE),
            () -> settings.get(Setting.COMPRESSION));
    closers.push(chunks::close);
    ContentStore contents =
        new ContentStore(chunks, options.averageChunkBytes(), options.inlineWork());
    closers.push(contents::close);
    closers.push(cluster.isPresent() ? cluster.get()::close : store::close);

    FreeSpace space =
        new FreeSpace(folder.disks(), store, contents::backlogBytes, packs.isRemote());
    OpenInodes open = new OpenInodes(cluster.isPresent());
    Recorder recorder = new Recorder(contents, open, settings);
    live = new LiveTree(store, cluster, Branch.MAIN, contents, space, open, recorder);
    history = new History(live, recorder);
    maintenance = new Maintenance(live, history, chunks, backend, new IndexOnDisk(folder.index()));
    checker = new Checker(live, history, maintenance, chunks, backend);
    maintenance.guardBy(checker::firstBrokenRecord);
    upkeep = new Upkeep(store, history.timeline().spans(), maintenance, checker, settings);
    sources = new SourceRegistry(live, recorder, folder.path(), folder.note("sources"));
    copier = new VaultCopier(this, backend, chunks, guarded);
    vfs = new MountedVfs(live, history, settings, ZoneId.systemDefault());
    receipts = new Receipts(store);
    live.start();
    if (cluster.isPresent()) {
      Charter.follow(settings, cluster.get());
      maintenance.startChores(cluster.get(), folder.note("purges"));
      cluster.get().start();
    }
  }

  private Cluster join(SharedBackend backend, VaultOptions options) throws IOException {
    Charter.check(backend);
    SharedStore store =
        new SharedStore(backend, new VaultClock(options.clock(), options.uptime()), readOnly);
    settings.share(new Charter(store));
    return new Cluster(
        backend,
        store,
        Seat.of(folder.path()),
        () -> settings.get(Setting.REMOTE_LEASE),
        () -> ChunkStore.lastUsedLease(store.committed()));
  }

  private Vault(Vault whole, History branch) {
    this.folder = whole.folder;
    this.readOnly = whole.readOnly;
    this.closers = new ArrayDeque<>();
    this.layout = whole.layout;

    this.settings = whole.settings;
    this.maintenance = whole.maintenance;
    this.checker = whole.checker;
    this.upkeep = whole.upkeep;
    this.sources = whole.sources;
    this.copier = whole.copier;
    this.receipts = whole.receipts;
    this.history = branch;
    this.live = branch.live();
    this.vfs = new MountedVfs(live, history, settings, ZoneId.systemDefault());
  }

  /**
   * The vault with a branch in the place of the main tree. Maintenance, checks, copies, sources and
   * seals stay those of the whole. It needs no closing.
   */
  public Vault on(String branch) {
    return new Vault(this, history.branches().open(branch));
  }

  public Branches branches() {
    return history.branches();
  }

  /** Merges a branch into the one that it was made from. */
  public Merged merge(String branch, Settlement settlement, boolean dryRun, Progress progress) {
    return new Merger(history, branch, settlement, ZoneId.systemDefault(), progress).run(dryRun);
  }

  public Receipts receipts() {
    return receipts;
  }

  /** Makes a vault, readable by its owner only, in a folder that is missing or empty. */
  public static void create(Path path, String backend) {
    create(path, backend, VaultOptions.DEFAULT);
  }

  public static void create(Path path, String backend, VaultOptions options) {
    create(path, Layout.local(backend), options);
  }

  public static void create(Path path, Layout layout, VaultOptions options) {
    VaultCreator.create(path, layout, options);
  }

  /**
   * Makes a folder through which this host can open a shared vault.
   *
   * @param store how this host reaches the vault's bucket, or empty for the way it was made with
   */
  public static Layout join(Path path, String backend, String database, String store) {
    return VaultCreator.join(path, backend, database, store);
  }

  /** Fails, and says why, if a vault's database or bucket cannot be used. The vault may be open. */
  public static void checkServers(Path path) {
    VaultFolder folder = VaultFolder.existing(path);
    try {
      Stores.of(folder, Format.read(path).backend(), new Settings(folder.settings())).probe();
    } catch (IOException e) {
      throw VfsException.io("cannot read " + path, e);
    }
  }

  public static Vault open(Path path) {
    return open(path, VaultOptions.DEFAULT);
  }

  public static Vault open(Path path, VaultOptions options) {
    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      return new Vault(VaultFolder.existing(path), options, closers);
    } catch (IOException | RuntimeException | LinkageError e) {
      try {
        closeAll(closers);
      } catch (RuntimeException second) {
        e.addSuppressed(second);
      }
      throw e instanceof VfsException known ? known : VfsException.io("cannot open " + path, e);
    }
  }

  /** The live tree, with {@code .vault} in its root. */
  public Vfs vfs() {
    return vfs;
  }

  /**
   * The same for a mount: {@code .vault/search} works, and it and {@code .vault/tags} show each
   * user only what they could read.
   *
   * @param caller tells whose request the calling thread is serving
   */
  public Vfs vfs(Finder finder, Supplier<Caller> caller) {
    return new MountedVfs(live, history, settings, ZoneId.systemDefault(), finder, caller);
  }

  /** The records behind {@link #vfs}, for the other modules. */
  public LiveTree tree() {
    return live;
  }

  public Tags tags() {
    return new Tags(live);
  }

  public Metadata metadata() {
    return new Metadata(live);
  }

  public History history() {
    return history;
  }

  public Restorer restorer() {
    return new Restorer(live, history);
  }

  public Maintenance maintenance() {
    return maintenance;
  }

  /** What a mount does in the background. */
  public Upkeep upkeep() {
    return upkeep;
  }

  public Checker checker() {
    return checker;
  }

  public VaultCopier copier() {
    return copier;
  }

  public SourceRegistry sources() {
    return sources;
  }

  public Seals seals() {
    History main = history.branches().open(Branches.MAIN);
    return new Seals(main.live(), main);
  }

  public Usage usage(Progress progress) {
    return maintenance.usage(
        () -> HostFiles.size(folder.path()), () -> HostFiles.size(folder.index()), progress);
  }

  public Settings settings() {
    return settings;
  }

  public VaultFolder folder() {
    return folder;
  }

  public String backendName() {
    return layout.backend();
  }

  public Layout layout() {
    return layout;
  }

  /** Present if other hosts can have the vault open too. */
  public Optional<Cluster> cluster() {
    return live.cluster();
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  public Commit durableCommit() {
    return live.store().durable();
  }

  /** An estimate of what a crash at this moment would lose. */
  public long uncommittedBytes() {
    return live.store().uncommittedBytes() + live.contents().backlogBytes();
  }

  /** Why the vault takes no changes at present, if its last commit has failed. */
  public Optional<VfsException> failure() {
    return live.store().failure();
  }

  public void addListener(ChangeListener listener) {
    live.addListener(listener);
  }

  public void removeListener(ChangeListener listener) {
    live.removeListener(listener);
  }

  /** Commits everything, and throws if that fails. Either way the vault ends up closed. */
  @Override
  public synchronized void close() {
    closeAll(closers);
  }

  private static void closeAll(Deque<Runnable> closers) {
    RuntimeException first = null;
    while (!closers.isEmpty()) {
      try {
        closers.pop().run();
      } catch (RuntimeException e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }
}
