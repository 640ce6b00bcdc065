package io.vaultfs.fuse.lowlevel;

import io.vaultfs.ffi.Arena;
import io.vaultfs.ffi.LibC;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fuse.FuseArguments;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Session;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A libfuse3 session. The kernel's inode numbers are the file system's own. */
final class LowLevelSession implements Session {
  private final LibFuse3 fuse;
  private final Vfs vfs;
  private final Handles handles;
  private final Arena arena = new Arena();
  private final PagePreloader preloader;
  private final Optional<LockCalls> locks;
  private final long session;

  LowLevelSession(LibFuse3 fuse, Vfs vfs, Path point, List<String> options) {
    this.fuse = fuse;
    this.vfs = vfs;
    this.handles = new Handles(vfs, false);
    this.preloader = new PagePreloader(fuse, this::address);
    Callbacks callbacks = new Callbacks(fuse, arena);
    Replies replies = new Replies(fuse, vfs, handles);
    new TreeCalls(vfs, replies, preloader).register(callbacks);
    new FileCalls(fuse, vfs, handles, replies, preloader).register(callbacks);
    new InodeCalls(fuse, vfs, handles, replies, preloader).register(callbacks);
    locks = vfs.locks().map(shared -> new LockCalls(fuse, shared, handles, this::inodeChanged));
    locks.ifPresent(calls -> calls.register(callbacks));
    long arguments = FuseArguments.of(arena, options);
    try {
      session = FuseArguments.attempt(point, () -> mount(fuse, arguments, callbacks, point));
    } catch (VfsException e) {
      locks.ifPresent(LockCalls::close);
      arena.close();
      throw e;
    }
    vfs.keepUntilForgotten(true);
  }

  private long address() {
    return session;
  }

  private static long mount(LibFuse3 fuse, long arguments, Callbacks callbacks, Path point) {
    long session = fuse.fuse_session_new(arguments, callbacks.table(), Callbacks.TABLE_BYTES, 0);
    if (session != 0 && fuse.fuse_session_mount(session, LibC.path(point)) != 0) {
      fuse.fuse_session_destroy(session);
      return 0;
    }
    return session;
  }

  @Override
  public Handles handles() {
    return handles;
  }

  @Override
  public int descriptor() {
    return fuse.fuse_session_fd(session);
  }

  @Override
  public int receive(Request request) {
    return fuse.fuse_session_receive_buf(session, request.buffer());
  }

  @Override
  public void process(Request request) {
    fuse.fuse_session_process_buf(session, request.buffer());
  }

  /** Drops attributes and pages; for a directory, the pages are its listing. */
  @Override
  public void inodeChanged(Ino ino) {
    synchronized (preloader.lockFor(ino)) {
      // Only waits for preloading with the old bytes. Invalidating under the lock could deadlock.
      preloader.forgotten(ino);
    }
    fuse.fuse_lowlevel_notify_inval_inode(session, ino.value(), 0, 0);
  }

  @Override
  public void entryChanged(Link link) {
    Name name = link.name();
    byte[] terminated = Arrays.copyOf(name.bytes(), name.length() + 1);
    fuse.fuse_lowlevel_notify_inval_entry(
        session, link.directory().value(), terminated, name.length());
  }

  @Override
  public void close() {
    locks.ifPresent(LockCalls::close);
    fuse.fuse_session_destroy(session);
    arena.close();
    handles.close();
    vfs.keepUntilForgotten(false);
  }
}
