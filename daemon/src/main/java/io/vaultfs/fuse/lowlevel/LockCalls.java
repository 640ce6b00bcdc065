package io.vaultfs.fuse.lowlevel;

import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.fuse.Errno;
import io.vaultfs.fuse.Handles;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The requests about locks, on a shared vault. Argument positions follow fuse_lowlevel.h. */
final class LockCalls implements AutoCloseable {
  private static final int LOCK_SH = 1;
  private static final int LOCK_NB = 4;
  private static final int LOCK_UN = 8;

  /** By their numbers: F_RDLCK, F_WRLCK and F_UNLCK. */
  private static final List<RangeLock.Mode> MODES =
      List.of(RangeLock.Mode.SHARED, RangeLock.Mode.EXCLUSIVE, RangeLock.Mode.NONE);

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
    callbacks.on("getlk", 4, this::test);
    callbacks.on(
        "setlk", 5, call -> set(call, FileLocks.Kind.POSIX, lockOf(call), call.integer(4) != 0));
    callbacks.on("flock", 4, this::flock);
    callbacks.on("flush", 3, this::flush);
    callbacks.on("release", 3, this::release);
  }

  private static long ownerOf(Call call) {
    return Memory.IO.getLong(call.number(2) + Structs.FILE_INFO_LOCK_OWNER);
  }

  private static RangeLock lockOf(Call call) {
    long flock = call.number(3);
    long start = Memory.IO.getLong(flock + Structs.FLOCK_START);
    long length = Memory.IO.getLong(flock + Structs.FLOCK_LEN);
    return new RangeLock(
        ownerOf(call),
        start,
        length == 0 ? Long.MAX_VALUE : start + length - 1,
        Memory.IO.getInt(flock + Structs.FLOCK_PID),
        MODES.get(Memory.IO.getShort(flock + Structs.FLOCK_TYPE)));
  }

  private void test(Call call) {
    RangeLock found =
        locks
            .obstacle(call.ino(1), FileLocks.Kind.POSIX, lockOf(call))
            .orElse(RangeLock.whole(0, RangeLock.Mode.NONE));
    long flock = call.number(3);
    Memory.IO.putShort(flock + Structs.FLOCK_TYPE, (short) MODES.indexOf(found.mode()));
    Memory.IO.putLong(flock + Structs.FLOCK_START, found.first());
    Memory.IO.putLong(
        flock + Structs.FLOCK_LEN,
        found.last() == Long.MAX_VALUE ? 0 : found.last() - found.first() + 1);
    Memory.IO.putInt(flock + Structs.FLOCK_PID, found.pid());
    fuse.fuse_reply_lock(call.request(), flock);
  }

  private void flock(Call call) {
    int operation = call.integer(3);
    RangeLock.Mode mode =
        (operation & LOCK_UN) != 0
            ? RangeLock.Mode.NONE
            : (operation & LOCK_SH) != 0 ? RangeLock.Mode.SHARED : RangeLock.Mode.EXCLUSIVE;
    set(
        call,
        FileLocks.Kind.FLOCK,
        RangeLock.whole(ownerOf(call), mode),
        (operation & LOCK_NB) == 0);
  }

  private void set(Call call, FileLocks.Kind kind, RangeLock lock, boolean waits) {
    Holder holder = new Holder(call.ino(1), kind, lock.owner());
    long handle = call.handle(2);
    BooleanSupplier attempt = () -> trySet(holder, handle, lock);
    if (attempt.getAsBoolean()) {
      fuse.fuse_reply_err(call.request(), 0);
      return;
    }
    if (kind == FileLocks.Kind.FLOCK) {
      // As on a local disk, or two that share a lock could wait for each other.
      locks.release(holder.ino, kind, holder.owner);
    }
    if (waits) {
      waiters.add(call.request(), attempt);
    } else {
      fuse.fuse_reply_err(call.request(), Errno.EAGAIN);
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
  private void flush(Call call) {
    try {
      handles.get(call.handle(2)).flush();
    } finally {
      drop(new Holder(call.ino(1), FileLocks.Kind.POSIX, ownerOf(call)));
    }
    fuse.fuse_reply_err(call.request(), 0);
  }

  private void release(Call call) {
    long handle = call.handle(2);
    try {
      holders.entrySet().stream()
          .filter(each -> each.getValue() == handle)
          .map(Map.Entry::getKey)
          .toList()
          .forEach(this::drop);
    } finally {
      handles.release(handle);
    }
    fuse.fuse_reply_err(call.request(), 0);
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
