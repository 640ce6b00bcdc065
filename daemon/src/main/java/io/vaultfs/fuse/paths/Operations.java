package io.vaultfs.fuse.paths;

import com.kenai.jffi.Closure;
import io.vaultfs.ffi.Arena;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fuse.Errno;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import jnr.ffi.BaseStruct;
import jnr.ffi.Struct;
import ru.serce.jnrfuse.struct.FuseFileInfo;
import ru.serce.jnrfuse.struct.FuseOperations;

/** Builds the {@code struct fuse_operations}, at the offsets that jnr-fuse knows. */
public final class Operations {
  public static final FuseOperations SLOTS = new FuseOperations(jnr.ffi.Runtime.getSystemRuntime());
  public static final int BYTES = Struct.size(SLOTS);

  /** jnr-fuse has the flags as padding. They are the low bits of the word after {@code bmap}. */
  public static final long FLAGS = SLOTS.bmap.offset() + Long.BYTES;

  public static final int NULLPATH_OK = 1;
  public static final int NOPATH = 1 << 1;
  public static final int UTIME_OMIT_OK = 1 << 2;

  private static final FuseFileInfo FILE_INFO =
      FuseFileInfo.of(jnr.ffi.Runtime.getSystemRuntime().getMemoryManager().allocate(Long.BYTES));
  public static final long FILE_INFO_FLAGS = FILE_INFO.flags.offset();
  public static final long FILE_INFO_FH = FILE_INFO.fh.offset();

  private final Arena arena;
  private final long table;

  Operations(Arena arena) {
    this.arena = arena;
    this.table = arena.allocate(BYTES);
    Memory.IO.putInt(table + FLAGS, NULLPATH_OK | NOPATH | UTIME_OMIT_OK);
  }

  long table() {
    return table;
  }

  /** Registers a callback that returns a count, or a negated error number. */
  void answer(
      BaseStruct.Func<?> slot, String name, int arguments, ToIntFunction<Closure.Buffer> code) {
    Closure closure =
        buffer -> {
          try {
            buffer.setIntReturn(code.applyAsInt(buffer));
          } catch (RuntimeException | Error e) {
            buffer.setIntReturn(-Errno.of(name, e));
          }
        };
    Memory.IO.putLong(table + slot.offset(), arena.callback(arguments, closure));
  }

  /** Registers a callback that succeeds unless it throws. */
  void on(BaseStruct.Func<?> slot, String name, int arguments, Consumer<Closure.Buffer> code) {
    answer(
        slot,
        name,
        arguments,
        buffer -> {
          code.accept(buffer);
          return 0;
        });
  }

  static void setHandle(long fileInfo, long handle) {
    Memory.IO.putLong(fileInfo + FILE_INFO_FH, handle);
  }

  static int openFlags(long fileInfo) {
    return Memory.IO.getInt(fileInfo + FILE_INFO_FLAGS);
  }
}
