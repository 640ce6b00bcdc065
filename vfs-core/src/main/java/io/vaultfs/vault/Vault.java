package io.vaultfs.vault;

import io.vaultfs.check.Checker;
import io.vaultfs.cluster.Cluster;
import io.vaultfs.cluster.Host;
import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.ChangeListener;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Branches;
import io.vaultfs.history.History;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.maintenance.Usage;
import io.vaultfs.merge.Merged;
import io.vaultfs.merge.Merger;
import io.vaultfs.merge.Settlement;
import io.vaultfs.restore.Restorer;
import io.vaultfs.seal.Seals;
import io.vaultfs.settings.Settings;
import io.vaultfs.source.SourceRegistry;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Receipts;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.tags.Metadata;
import io.vaultfs.tags.Tags;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.upgrade.Format;
import io.vaultfs.upkeep.Upkeep;
import io.vaultfs.views.Finder;
import io.vaultfs.views.MountedVfs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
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
  private final VaultParts parts;
  private final CoreServices core;
  private final OpenBranch branch;
  private final Vfs vfs;

  /** What to close, last opened first. */
  private final Deque<Runnable> closers;

  private Vault(VaultParts parts, OpenBranch branch, Deque<Runnable> closers) {
    this.parts = parts;
    this.core = parts.core;
    this.branch = branch;
    this.closers = closers;
    this.vfs = vfs(Finder.NONE, () -> Caller.ROOT);
  }

  /**
   * The vault with a branch in the place of the main tree. Maintenance, checks, copies, sources and
   * seals stay those of the whole. It needs no closing.
   */
  public Vault on(String branch) {
    return new Vault(parts, parts.branches.branch(branch), new ArrayDeque<>());
  }

  public Branches branches() {
    return parts.branches;
  }

  /** Merges a branch into the one that it was made from. */
  public Merged merge(String branch, Settlement settlement, boolean dryRun, Progress progress) {
    return new Merger(core, parts.branches, branch, settlement, ZoneId.systemDefault(), progress)
        .run(dryRun);
  }

  public Receipts receipts() {
    return parts.receipts;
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
      LayoutOpener.of(folder, Format.read(path).backend(), new Settings(folder.settings())).probe();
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
      VaultParts parts = new VaultParts(VaultFolder.existing(path), options, closers);
      return new Vault(parts, parts.branches.main(), closers);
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
    return new MountedVfs(core, branch, parts.settings, ZoneId.systemDefault(), finder, caller);
  }

  /**
   * The records behind {@link #vfs}.
   *
   * @deprecated what it returns is internal, and may change in any release
   */
  @Deprecated
  public LiveTree tree() {
    return branch.tree();
  }

  VaultParts parts() {
    return parts;
  }

  /** What the search index follows. */
  public ChangeFeed feed() {
    return new ChangeFeed(core, branch);
  }

  /** What is left for writers on the vault's own disk, which has the index too. */
  public long availableBytes() {
    return core.space().capacity(0).availableBytes();
  }

  public Tags tags() {
    return new Tags(core, branch.tree());
  }

  public Metadata metadata() {
    return new Metadata(core, branch.tree());
  }

  public History history() {
    return branch.history();
  }

  public Restorer restorer() {
    return new Restorer(core, branch);
  }

  public Maintenance maintenance() {
    return parts.maintenance;
  }

  /** What a mount does in the background. */
  public Upkeep upkeep() {
    return parts.upkeep;
  }

  public Checker checker() {
    return parts.checker;
  }

  public VaultCopier copier() {
    return new VaultCopier(parts);
  }

  public SourceRegistry sources() {
    return parts.sources;
  }

  public Seals seals() {
    return new Seals(core, parts.branches.main());
  }

  public Usage usage(Progress progress) {
    return parts.maintenance.usage(
        () -> HostFiles.size(folder().path()), () -> HostFiles.size(folder().index()), progress);
  }

  public Settings settings() {
    return parts.settings;
  }

  public VaultFolder folder() {
    return parts.folder;
  }

  public String backendName() {
    return parts.layout.backend();
  }

  public Layout layout() {
    return parts.layout;
  }

  /**
   * Present if other hosts can have the vault open too.
   *
   * @deprecated what it returns is internal; use {@link Layout#isShared} and {@link #hosts}
   */
  @Deprecated
  public Optional<Cluster> cluster() {
    return Optional.ofNullable(parts.cluster);
  }

  /** The processes that have a shared vault open, oldest first. A local vault lists none. */
  public List<Host> hosts() {
    return parts.cluster == null ? List.of() : parts.cluster.hosts();
  }

  /**
   * Whether this process is the one to do the background work. Of a shared vault's hosts, one is.
   */
  public boolean isLeader() {
    return core.coordination().isLeader();
  }

  /** Makes all calls fail that wait for another host, as the vault is about to close. */
  public void stopWaiting() {
    core.coordination().stopWaiting();
  }

  /** The time by the vault's clock. */
  public Instant now() {
    return core.store().now();
  }

  public boolean isReadOnly() {
    return core.store().isReadOnly();
  }

  public Commit durableCommit() {
    return core.store().durable();
  }

  /** An estimate of what a crash at this moment would lose. */
  public long uncommittedBytes() {
    return core.store().uncommittedBytes() + core.contents().backlogBytes();
  }

  /** Why the vault takes no changes at present, if its last commit has failed. */
  public Optional<VfsException> failure() {
    return core.store().failure();
  }

  public void addListener(ChangeListener listener) {
    branch.tree().addListener(listener);
  }

  public void removeListener(ChangeListener listener) {
    branch.tree().removeListener(listener);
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
