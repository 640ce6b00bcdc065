package io.vaultfs.vault;

import io.vaultfs.check.Checker;
import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.FolderPackStore;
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
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.store.Commit;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Store;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.tags.Metadata;
import io.vaultfs.tags.Tags;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.OpenInodes;
import io.vaultfs.views.Finder;
import io.vaultfs.views.MountedVfs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An open vault. One process has it open at a time, and any of its threads may use it.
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

  private final String backendName;
  private final Settings settings;
  private final LiveTree live;
  private final History history;
  private final Maintenance maintenance;
  private final Checker checker;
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
    Format format = Format.read(folder.path(), Format.STEPS);
    backendName = format.backend();
    StorageBackend stored =
        options.backends().apply(Backends.named(backendName).open(folder.metadata(), readOnly));
    closers.push(stored::close);
    StorageBackend backend = format.upgraded(stored, readOnly);

    PackStore packs = options.packs().apply(new FolderPackStore(folder.packs()));
    closers.push(packs::close);
    Store store = new Store(backend, options.clock(), options.commitInterval(), readOnly);
    ChunkStore chunks =
        new ChunkStore(
            store,
            packs,
            () -> settings.get(Setting.PACK_SIZE),
            () -> settings.get(Setting.COMPRESSION));
    closers.push(chunks::close);
    ContentStore contents = new ContentStore(chunks, options.averageChunkBytes());
    closers.push(contents::close);
    closers.push(store::close);

    FreeSpace space =
        new FreeSpace(Files.getFileStore(folder.path()), store, contents::backlogBytes);
    OpenInodes open = new OpenInodes();
    Recorder recorder = new Recorder(contents, open, settings);
    live = new LiveTree(store, Branch.MAIN, contents, space, open, recorder);
    history = new History(live, recorder);
    maintenance = new Maintenance(live, history, chunks, backend, new IndexOnDisk(folder.index()));
    checker = new Checker(live, history, maintenance, chunks, backend);
    sources = new SourceRegistry(live, recorder, folder.path());
    copier = new VaultCopier(this, backend, chunks);
    vfs = new MountedVfs(live, history, settings, ZoneId.systemDefault());
    receipts = new Receipts(store);
    live.clearOrphans();
  }

  private Vault(Vault whole, History branch) {
    this.folder = whole.folder;
    this.readOnly = whole.readOnly;
    this.closers = new ArrayDeque<>();
    this.backendName = whole.backendName;
    this.settings = whole.settings;
    this.maintenance = whole.maintenance;
    this.checker = whole.checker;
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
    return new Merger(history, branch, settlement, progress).run(dryRun);
  }

  public Receipts receipts() {
    return receipts;
  }

  /** Makes a vault, readable by its owner only, in a folder that is missing or empty. */
  public static void create(Path path, String backend) {
    create(path, backend, VaultOptions.DEFAULT);
  }

  public static void create(Path path, String backend, VaultOptions options) {
    VaultCreator.create(path, backend, options);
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
    return backendName;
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

  /** Why the vault takes no more changes, if a commit has failed. */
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
