package io.vaultfs.fuse.lowlevel;

import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.fuse.Errno;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.lowlevel.Requests.FlushRequest;
import io.vaultfs.fuse.lowlevel.Requests.LockRequest;
import io.vaultfs.fuse.lowlevel.Requests.ReleaseRequest;
import io.vaultfs.fuse.lowlevel.Requests.TestLockRequest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The requests about locks, on a shared vault. */
final class LockCalls implements AutoCloseable {
  private final LibFuse3 fuse;
  private final FileLocks locks;
  private final Handles handles;
  private final Consumer<Ino> dropPages;
  private final LockWaiters waiters;

  /** Whose locks a close has to drop, each with the handle that it last locked through. */
  private final Map<Holder, Long> holders = new ConcurrentHashMap<>();

  LockCalls(LibFuse3 fuse, FileLocks locks, Handles handles, Consumer<Ino> dropPages) {
    this.fuse = fuse;
    this.locks = locks;
    this.handles = handles;
    this.dropPages = dropPages;
    this.waiters = new LockWaiters(fuse);
  }

  private record Holder(Ino ino, FileLocks.Kind kind, long owner) {}

  /** Call it after {@link FileCalls#register}, whose release it replaces. */
  void register(Callbacks callbacks) {
    callbacks.want(Structs.CAP_POSIX_LOCKS | Structs.CAP_FLOCK_LOCKS);
    callbacks.on("getlk", 4, in -> test(new TestLockRequest(in)));
    callbacks.on("setlk", 5, in -> set(FileLocks.Kind.POSIX, LockRequest.ofSetlk(in)));
    callbacks.on("flock", 4, in -> set(FileLocks.Kind.FLOCK, LockRequest.ofFlock(in)));
    callbacks.on("flush", 3, in -> flush(new FlushRequest(in)));
    callbacks.on("release", 3, in -> release(new ReleaseRequest(in)));
  }

  private void test(TestLockRequest r) {
    RangeLock found =
        locks
            .obstacle(r.ino(), FileLocks.Kind.POSIX, r.lock())
            .orElse(RangeLock.whole(0, RangeLock.Mode.NONE));
    long flock = r.flockAddress();
    Memory.IO.putShort(
        flock + Structs.FLOCK_TYPE, (short) Requests.LOCK_MODES.indexOf(found.mode()));
    Memory.IO.putLong(flock + Structs.FLOCK_START, found.first());
    Memory.IO.putLong(
        flock + Structs.FLOCK_LEN,
        found.last() == Long.MAX_VALUE ? 0 : found.last() - found.first() + 1);
    Memory.IO.putInt(flock + Structs.FLOCK_PID, found.pid());
    fuse.fuse_reply_lock(r.id(), flock);
  }

  private void set(FileLocks.Kind kind, LockRequest r) {
    Holder holder = new Holder(r.ino(), kind, r.lock().owner());
    BooleanSupplier attempt = () -> trySet(holder, r.handle(), r.lock());
    if (attempt.getAsBoolean()) {
      fuse.fuse_reply_err(r.id(), 0);
      return;
    }
    if (kind == FileLocks.Kind.FLOCK) {
      // As on a local disk, or two that share a lock could wait for each other.
      locks.release(holder.ino, kind, holder.owner);
    }
    if (r.waits()) {
      waiters.add(r.id(), attempt);
    } else {
      fuse.fuse_reply_err(r.id(), Errno.EAGAIN);
    }
  }

  private boolean trySet(Holder holder, long handle, RangeLock lock) {
    // This hands over mapped pages before an unlock.
    dropPages.accept(holder.ino);
    try {
      if (!locks.set(holder.ino, holder.kind, lock)) {
        return false;
      }
    } finally {
      // Even an attempt that fails may have got the lock.
      holders.put(holder, handle);
    }
    if (lock.mode() != RangeLock.Mode.NONE) {
      dropPages.accept(holder.ino);
      locks.alsoGuarded(holder.ino, holder.kind, lock).forEach(dropPages);
    }
    return true;
  }

  /** Each close of a descriptor commits what was written, and drops its process's POSIX locks. */
  private void flush(FlushRequest r) {
    try {
      handles.get(r.handle()).flush();
    } finally {
      drop(new Holder(r.ino(), FileLocks.Kind.POSIX, r.lockOwner()));
    }
    fuse.fuse_reply_err(r.id(), 0);
  }

  private void release(ReleaseRequest r) {
    try {
      holders.entrySet().stream()
          .filter(each -> each.getValue() == r.handle())
          .map(Map.Entry::getKey)
          .toList()
          .forEach(this::drop);
    } finally {
      handles.release(r.handle());
    }
    fuse.fuse_reply_err(r.id(), 0);
  }

  private void drop(Holder holder) {
    if (holders.remove(holder) != null) {
      locks.release(holder.ino, holder.kind, holder.owner);
    }
  }

  /** No request may be running, and the session must still be there. */
  @Override
  public void close() {
    waiters.close();
    List.copyOf(holders.keySet()).forEach(this::drop);
  }
}
