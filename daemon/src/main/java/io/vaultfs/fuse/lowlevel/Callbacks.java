package io.vaultfs.fuse.lowlevel;

import com.kenai.jffi.Closure;
import io.vaultfs.ffi.Arena;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fuse.Errno;

/**
 * Builds the {@code struct fuse_lowlevel_ops}. What is left out the kernel does itself (locks, but
 * on a shared vault) or stops asking for (flush, access).
 */
final class Callbacks {
  static final long TABLE_BYTES = (long) Structs.OPERATIONS.size() * Long.BYTES;

  private static final int MAX_WRITE_BYTES = 1 << 20;

  /** High, so that a release never waits in the kernel while later requests pass it. */
  private static final int MAX_BACKGROUND_REQUESTS = 1024;

  /**
   * Not asynchronous direct I/O: it sends the parts of one append side by side, so that they could
   * reach the end of the file in any order.
   */
  private static final int WANTED =
      Structs.CAP_ASYNC_READ
          | Structs.CAP_READDIRPLUS
          | Structs.CAP_PARALLEL_DIROPS
          | Structs.CAP_CACHE_SYMLINKS;

  private final LibFuse3 fuse;
  private final Arena arena;
  private final long table;
  private int wanted = WANTED;

  Callbacks(LibFuse3 fuse, Arena arena) {
    this.fuse = fuse;
    this.arena = arena;
    this.table = arena.allocate(TABLE_BYTES);
    set("init", 2, arguments -> negotiate(arguments.getLong(1)));
  }

  long table() {
    return table;
  }

  void want(int capabilities) {
    wanted |= capabilities;
  }

  private void negotiate(long connection) {
    int capable = Memory.IO.getInt(connection + Structs.CONN_CAPABLE);
    Memory.IO.putInt(connection + Structs.CONN_WANT, wanted & capable);
    Memory.IO.putInt(connection + Structs.CONN_MAX_WRITE, MAX_WRITE_BYTES);
    Memory.IO.putInt(connection + Structs.CONN_MAX_BACKGROUND, MAX_BACKGROUND_REQUESTS);
  }

  /** Registers a handler that replies as its last act. If it throws, the error is the reply. */
  void on(String operation, int arguments, Closure handler) {
    set(
        operation,
        arguments,
        buffer -> {
          try {
            handler.invoke(buffer);
          } catch (RuntimeException | Error e) {
            fuse.fuse_reply_err(Requests.idOf(buffer), Errno.of(operation, e));
          }
        });
  }

  private void set(String operation, int arguments, Closure closure) {
    long slot = table + (long) Structs.OPERATIONS.indexOf(operation) * Long.BYTES;
    Memory.IO.putLong(slot, arena.callback(arguments, closure));
  }
}
