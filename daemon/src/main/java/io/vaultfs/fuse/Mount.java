package io.vaultfs.fuse;

import io.vaultfs.ffi.LibC;
import io.vaultfs.fs.ChangeListener;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.host.Fusermount;
import io.vaultfs.host.MountEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import jnr.ffi.LastError;

/** A file system on a folder, from mounting until the kernel or the daemon ends it. */
public final class Mount implements ChangeListener {
  private static final int MNT_DETACH = 2;

  private final Path point;
  private final Session session;
  private final RequestLoop loop;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  /** Shared to talk to the kernel through the session, and exclusive to free it. */
  private final ReadWriteLock sessionLock = new ReentrantReadWriteLock();

  private boolean sessionClosed;

  private Mount(Path point, Session session) {
    this.point = point;
    this.session = session;
    this.loop = new RequestLoop(session, this::finish);
  }

  /**
   * Returns once the mount answers.
   *
   * @param source what the mount table is to show, by which commands find the vault
   */
  public static Mount start(
      Adapter adapter, Vfs vfs, Path source, Path point, List<String> options) {
    List<String> all = new ArrayList<>(options);
    all.addAll(
        List.of(
            "default_permissions", "noatime", "fsname=" + source, "subtype=" + MountEntry.SUBTYPE));
    Mount mount = new Mount(point, adapter.mount(vfs, point, all));
    mount.loop.start();
    if (!Files.isDirectory(point)) {
      mount.forceUnmount();
      throw new VfsException(Reason.IO_ERROR, "the mount on " + point + " does not answer");
    }
    return mount;
  }

  /** Completes when the mount is gone and its files are closed, whoever unmounted it. */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  /**
   * Has the kernel hand over what programs wrote to mapped pages, and waits for closes under way.
   */
  public void settle() {
    int fd = ended.isDone() ? -1 : LibC.C.open(LibC.path(point), LibC.O_CLOEXEC, 0);
    if (fd >= 0) {
      LibC.C.syncfs(fd);
      LibC.C.close(fd);
    }
    loop.awaitReleases();
  }

  /** Fails, and changes nothing, while a program uses the mount. */
  public void unmount() {
    detach(false);
    end();
  }

  /** Programs that still use the mount get errors from then on. What they wrote is kept. */
  public void forceUnmount() {
    try {
      settle();
      if (!ended.isDone()) {
        detach(true);
      }
    } finally {
      end();
    }
  }

  private void detach(boolean lazy) {
    // Root needs no helper, and saves the start of a process.
    if (LibC.C.umount2(LibC.path(point), lazy ? MNT_DETACH : 0) != 0) {
      if (LastError.getLastError(jnr.ffi.Runtime.getSystemRuntime()) == Errno.EBUSY) {
        throw Fusermount.busy(point);
      }
      Fusermount.unmount(point, lazy);
    }
  }

  /** A copy of the mount in another namespace would keep the kernel from ever ending the loop. */
  private void end() {
    loop.stop();
    ended.join();
  }

  private void finish() {
    sessionLock.writeLock().lock();
    try {
      sessionClosed = true;
      session.close();
    } finally {
      sessionLock.writeLock().unlock();
      ended.complete(null);
    }
  }

  @Override
  public void inodeChanged(Ino ino) {
    whileOpen(() -> session.inodeChanged(ino));
  }

  @Override
  public void entryChanged(Link link) {
    whileOpen(() -> session.entryChanged(link));
  }

  private void whileOpen(Runnable action) {
    sessionLock.readLock().lock();
    try {
      if (!sessionClosed) {
        action.run();
      }
    } finally {
      sessionLock.readLock().unlock();
    }
  }
}
