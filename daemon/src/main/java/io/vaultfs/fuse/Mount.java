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
import io.vaultfs.support.Processes;
import io.vaultfs.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import jnr.ffi.LastError;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file system on a folder, from mounting until the kernel or the daemon ends it.
 *
 * <p>The daemon never uses its own mount. Killed while waiting for its own answer, it could not
 * exit, and would hold the vault's lock for ever.
 */
public final class Mount implements ChangeListener {
  private static final Logger LOG = LoggerFactory.getLogger(Mount.class);
  private static final int MNT_DETACH = 2;

  private final Path point;
  private final String device;
  private final Session session;
  private final RequestLoop loop;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  /** Shared to talk to the kernel through the session, and exclusive to free it. */
  private final ReadWriteLock sessionLock = new ReentrantReadWriteLock();

  private boolean sessionClosed;

  private Mount(Path point, Session session) {
    this.point = point;
    this.device = deviceAt(point);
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
    if (!mount.loop.start()) {
      mount.forceUnmount();
      throw new VfsException(Reason.IO_ERROR, "the mount on " + point + " does not answer");
    }
    mount.widenReadAhead();
    return mount;
  }

  /** Makes each read request 1 MiB instead of 128 KiB. Only root can, and nothing depends on it. */
  private void widenReadAhead() {
    try {
      Path setting = Path.of("/sys/class/bdi", device, "read_ahead_kb");
      if (Files.isWritable(setting)) {
        Files.writeString(setting, "1024");
      }
    } catch (IOException e) {
      LOG.debug("Read-ahead stays as it is", e);
    }
  }

  private static String deviceAt(Path point) {
    return MountEntry.at(point).map(MountEntry::device).orElse("none");
  }

  /** Completes when the mount is gone and its files are closed, whoever unmounted it. */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  /**
   * Has the kernel hand over what programs wrote to mapped pages, and waits for closes under way.
   */
  public void settle() {
    if (session.handles().hasWriters()) {
      try {
        ProcessBuilder sync = new ProcessBuilder("sync", "-f", point.toString());
        sync.redirectError(ProcessBuilder.Redirect.DISCARD);
        Threads.uninterrupted(Processes.start(sync)::waitFor);
      } catch (IOException e) {
        LOG.warn("Cannot run sync, so mapped pages may be left out", e);
      }
    }
    loop.awaitReleases();
  }

  /** Such as {@code 0:57}. */
  public String device() {
    return device;
  }

  public Meter meter() {
    return loop.meter();
  }

  /** How many requests the kernel has sent. */
  public long requests() {
    return loop.received();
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
      // After a lazy unmount by someone else, another file system may be on the folder.
      if (!ended.isDone() && deviceAt(point).equals(device)) {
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
