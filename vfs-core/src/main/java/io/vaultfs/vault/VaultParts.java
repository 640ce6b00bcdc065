package io.vaultfs.vault;

import io.vaultfs.check.Checker;
import io.vaultfs.check.MendedCounters;
import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.cluster.Cluster;
import io.vaultfs.content.ContentStore;
import io.vaultfs.history.Branches;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.VaultHistory;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.source.SourceRegistry;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.store.CommitStep;
import io.vaultfs.store.Committer;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Sessions;
import io.vaultfs.store.Store;
import io.vaultfs.tree.Coordination;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.JobLock;
import io.vaultfs.upgrade.Format;
import io.vaultfs.upkeep.Upkeep;
import java.io.IOException;
import java.nio.file.FileStore;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The services that all branches of an open vault share. Its constructor puts them together. */
final class VaultParts {
  final VaultFolder folder;
  final Layout layout;
  final Settings settings;
  final StorageBackend backend;

  /** The pack store, without what {@link VaultOptions#packs} wraps it in. */
  final PackStore guardedPacks;

  /** Null on a local vault. Only what shows the hosts to users needs it. */
  final @Nullable Cluster cluster;

  final ChunkStore chunks;
  final CoreServices core;
  final Branches branches;
  final Checker checker;
  final Maintenance maintenance;
  final Upkeep upkeep;
  final SourceRegistry sources;
  final Receipts receipts;

  /** {@code closers} gets what has to be closed, last opened first, even if the opening fails. */
  VaultParts(VaultFolder folder, VaultOptions options, Deque<Runnable> closers) throws IOException {
    boolean readOnly = options.readOnly();
    this.folder = folder;
    closers.push(VaultLock.acquire(folder)::close);
    settings = new Settings(folder.settings());
    Format format = Format.read(folder.path());
    LayoutOpener opener = LayoutOpener.of(folder, format.backend(), settings);
    layout = opener.layout();
    if (!readOnly && layout.store().isEmpty()) {
      new SeparatePacks(folder).claim();
    }
    StorageBackend stored = options.backends().apply(opener.openBackend(readOnly));
    closers.push(stored::close);
    backend = MendedCounters.over(format.upgraded(stored, readOnly));
    guardedPacks = opener.openGuardedPacks(backend);
    PackStore packs = options.packs().apply(guardedPacks);
    closers.push(packs::close);

    List<FileStore> disks = folder.disks();
    Hosting hosting = Hosting.choose(backend, folder, settings, options);
    Coordination coordination = hosting.coordination();
    Store store = coordination.store();
    cluster = hosting.cluster();
    chunks =
        new ChunkStore(
            store,
            packs,
            coordination.lastPack(packs),
            () -> settings.get(Setting.PACK_SIZE),
            () -> settings.get(Setting.COMPRESSION));
    closers.push(chunks::close);
    ContentStore contents =
        new ContentStore(chunks, options.averageChunkBytes(), options.inlineWork());
    closers.push(contents::close);
    FreeSpace space = new FreeSpace(disks, store, contents::backlogBytes, packs.isRemote());
    core = new CoreServices(store, contents, space, coordination);

    VaultHistory history = new VaultHistory(core);
    List<CommitStep> steps = new ArrayList<>(history.commitSteps());
    steps.add(new Sessions());
    store.commitWith(new Committer(chunks.packSync(), steps));
    closers.push(coordination::close);

    branches = new Branches(core, history, settings);
    OpenBranch main = branches.main();
    JobLock lock = coordination.jobLock("maintenance");
    checker = new Checker(core, branches, lock, chunks, backend);
    maintenance =
        new Maintenance(
            core,
            main,
            chunks,
            backend,
            lock,
            checker::firstBrokenRecord,
            new IndexOnDisk(folder.index()));
    upkeep = new Upkeep(store, main.history().timeline().spans(), maintenance, checker, settings);
    sources = new SourceRegistry(core, main.tree(), folder.path(), hosting.ownFolders());
    receipts = new Receipts(store);
    hosting.start().accept(this);
  }
}
