package io.vaultfs.daemon;

import io.vaultfs.control.ControlServer;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fuse.Adapter;
import io.vaultfs.fuse.Callers;
import io.vaultfs.fuse.Mount;
import io.vaultfs.history.Branches;
import io.vaultfs.search.index.Index;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.Vault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the live tree, branches and snapshots of one vault, and ends with its last mount. */
public final class Daemon {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  private final Vault vault;
  private final Instant started = Instant.now();
  private final List<ServedMount> mounts = new CopyOnWriteArrayList<>();
  private final Set<Thread> commands = new HashSet<>();
  private final CompletableFuture<Void> unmounted = new CompletableFuture<>();
  private final CompletableFuture<Optional<VfsException>> closed = new CompletableFuture<>();
  private final ControlServer server;
  private final MaintenanceScheduler scheduler;
  private final Index index;

  /** Takes over the vault. The handler runs the commands that clients send. */
  public Daemon(Vault vault, Function<Daemon, ControlServer.Handler> handler) {
    this.vault = vault;
    this.scheduler = new MaintenanceScheduler(vault);
    this.server =
        new ControlServer(
            vault.folder().socket(),
            (invocation, console) -> handler.apply(this).run(invocation, console));
    this.index =
        Index.following(
            vault, () -> mounts.stream().mapToLong(each -> each.mount().requests()).sum());
    vault.settings().onChange(() -> mounts.forEach(each -> each.mount().inodeChanged(Ino.ROOT)));
  }

  public Vault vault() {
    return vault;
  }

  public Index index() {
    return index;
  }

  public Instant started() {
    return started;
  }

  public List<ServedMount> mounts() {
    return List.copyOf(mounts);
  }

  /**
   * Makes the first mount, says so, and serves until the last is gone. Throws if the final commit
   * fails.
   */
  public void serve(MountRequest first, Runnable onReady) {
    try {
      mount(first);
      server.start();
      scheduler.start();
      onReady.run();
      ServiceManager.tell("READY=1");
      openLibraries();
      unmounted.join();
    } finally {
      shutDown();
    }
    checkClosedCleanly();
  }

  /**
   * The JVM opens a jar when it first looks into it, and gives up for good on one that it cannot
   * open. A moment without descriptors would cost the daemon those classes.
   */
  private static void openLibraries() {
    ClassLoader.getSystemResource("io/vaultfs/in-no-jar");
  }

  public synchronized void mount(MountRequest request) {
    checkRunning();
    String snapshot = request.snapshot();
    for (ServedMount served : mounts) {
      if (snapshot == null
          && served.request().snapshot() == null
          && served.request().branch().equals(request.branch())) {
        throw alreadyMounted(served);
      }
    }
    if (vault.isReadOnly() && !request.isReadOnly()) {
      throw new VfsException(Reason.BUSY, "the vault is mounted read-only; unmount that first");
    }
    Vault shown = vault.on(request.branch());
    Vfs vfs =
        snapshot == null
            ? shown.vfs(index.on(shown), Callers::current)
            : shown.history().tree(shown.history().snapshots().get(snapshot).commit());
    List<String> options = new ArrayList<>(request.options());
    options.add(request.isReadOnly() ? "ro" : "rw");
    Adapter adapter = Adapters.choose(request.adapter());
    if (vault.layout().isShared() && !adapter.servesSharedVaults()) {
      throw new VfsException(
          Reason.NOT_SUPPORTED,
          "a shared vault needs the libfuse3 adapter; install the package fuse3, and omit --adapter");
    }
    try {
      // Made last, so that a refusal leaves nothing. Without --create it is known to exist.
      Files.createDirectories(request.point());
    } catch (IOException e) {
      throw VfsException.io("cannot make " + request.point(), e);
    }
    Mount mount =
        Mount.start(
            adapter, vfs, vault.folder().path(), request.point(), MountOptions.check(options));
    ServedMount served = new ServedMount(request, adapter.name(), mount);
    mounts.add(served);
    if (snapshot == null) {
      shown.addListener(mount);
    }
    LOG.info("Mounted on {} with {}", request.point(), adapter.name());
    Threads.start("mount", () -> awaitEnd(served));
  }

  /** The branch that a mount shows, by the device that the mount table has for it. */
  public String branchOn(String device) {
    return mounts.stream()
        .filter(each -> each.mount().device().equals(device))
        .map(each -> each.request().branch())
        .findAny()
        .orElse(Branches.MAIN);
  }

  /** Fails if the branch is mounted. Until the work is done, it cannot be. */
  public synchronized <T> T whileUnmounted(String branch, Supplier<T> work) {
    for (ServedMount served : mounts) {
      if (served.request().branch().equals(branch)) {
        throw new VfsException(
            Reason.BUSY,
            "'" + branch + "' is mounted on " + served.request().point() + "; unmount it first");
      }
    }
    return work.get();
  }

  private VfsException alreadyMounted(ServedMount served) {
    return new VfsException(
        Reason.BUSY,
        vault.folder().path()
            + " is already mounted on "
            + served.request().point()
            + "; use it there, or unmount it first");
  }

  private void awaitEnd(ServedMount served) {
    served.mount().ended().join();
    remove(served);
  }

  private synchronized void remove(ServedMount served) {
    if (mounts.remove(served)) {
      vault.branches().removeListener(served.mount());
      LOG.info("Unmounted {}", served.request().point());
    }
    if (mounts.isEmpty()) {
      unmounted.complete(null);
    }
  }

  /** Returns, once all is durable, whether that was the last mount and the daemon is ending. */
  public boolean unmount(Path point) {
    ServedMount served =
        mounts.stream()
            .filter(each -> each.request().point().equals(point))
            .findFirst()
            .orElseThrow(
                () -> new VfsException(Reason.NOT_FOUND, point + " is a bind mount; use umount"));
    served.mount().unmount();
    remove(served);
    if (!unmounted.isDone()) {
      vault.vfs().sync();
      return false;
    }
    checkClosedCleanly();
    return true;
  }

  /** Unmounts everything, busy or not, and returns whether all was committed. */
  public boolean terminate() {
    synchronized (this) {
      for (ServedMount served : mounts) {
        try {
          served.mount().forceUnmount();
        } catch (VfsException e) {
          LOG.warn("Cannot unmount {}: {}", served.request().point(), e.getMessage());
        }
        remove(served);
      }
      unmounted.complete(null);
    }
    return closed.join().isEmpty();
  }

  private void checkClosedCleanly() {
    Optional<VfsException> failure = closed.join();
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  /** Takes in all that programs have written to the mounts so far. */
  public void settle() {
    mounts.forEach(served -> served.mount().settle());
    if (vault.layout().isShared()) {
      try {
        vault.vfs().sync();
      } catch (VfsException e) {
        LOG.debug("A command goes on with what this host knows", e);
      }
    }
  }

  /** Runs a command that uses the vault, which is not closed until the command has returned. */
  public <T> T using(Supplier<T> command) {
    synchronized (commands) {
      checkRunning();
      commands.add(Thread.currentThread());
    }
    try {
      return command.get();
    } finally {
      synchronized (commands) {
        commands.remove(Thread.currentThread());
        commands.notifyAll();
      }
    }
  }

  /** Long commands call this, so that they never delay an unmount. */
  public void checkRunning() {
    if (unmounted.isDone()) {
      throw new VfsException(
          Reason.BUSY, "the vault was unmounted meanwhile; run the command again");
    }
  }

  private void shutDown() {
    unmounted.complete(null);
    VfsException failure = null;
    try {
      ServiceManager.tell("STOPPING=1");
      server.stopListening();
      vault.stopWaiting();
      closeIndex();
      scheduler.stop();
      Threads.uninterrupted(this::awaitCommands);
      vault.close();
      LOG.info("Closed at commit {}", vault.durableCommit().number());
    } catch (RuntimeException | Error e) {
      failure = VfsException.io("the last changes were not saved", e);
      LOG.error("Cannot close the vault", e);
    } finally {
      closed.complete(Optional.ofNullable(failure));
    }
    server.close();
  }

  /** The index is a cache, so no trouble with it may stand in the way of the last commit. */
  private void closeIndex() {
    try {
      index.close();
    } catch (RuntimeException | Error e) {
      LOG.warn("Cannot close the search index", e);
    }
  }

  /** A command that is still waiting for its client after a second is hung up on. */
  private void awaitCommands() throws InterruptedException {
    synchronized (commands) {
      long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
      while (!commands.isEmpty()) {
        commands.wait(100);
        if (System.nanoTime() - deadline > 0) {
          commands.forEach(server::hangUp);
        }
      }
    }
  }
}
