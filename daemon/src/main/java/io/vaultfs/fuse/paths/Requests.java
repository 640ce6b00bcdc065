package io.vaultfs.fuse.paths;

import static io.vaultfs.ffi.Memory.IO;

import com.kenai.jffi.Closure.Buffer;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fuse.Stat;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of libfuse 2's callbacks, by name. Their positions follow fuse.h, and are known
 * only here. Addresses and buffers are libfuse's own memory, which is gone after the callback.
 */
final class Requests {
  private Requests() {}

  /** With the address of the struct that takes the answer. */
  record PathRequest(VaultPath path, long resultAddress) {
    PathRequest(Buffer in) {
      this(pathAt(in, 0), in.getLong(1));
    }
  }

  record RemoveRequest(VaultPath path) {
    RemoveRequest(Buffer in) {
      this(pathAt(in, 0));
    }
  }

  record MknodRequest(VaultPath path, int mode, long device) {
    MknodRequest(Buffer in) {
      this(pathAt(in, 0), in.getInt(1), in.getLong(2));
    }
  }

  record MkdirRequest(VaultPath path, int mode) {
    MkdirRequest(Buffer in) {
      this(pathAt(in, 0), in.getInt(1));
    }
  }

  record SymlinkRequest(String target, VaultPath path) {
    SymlinkRequest(Buffer in) {
      this(Memory.getText(in.getLong(0)), pathAt(in, 1));
    }
  }

  record TwoPathsRequest(VaultPath from, VaultPath to) {
    TwoPathsRequest(Buffer in) {
      this(pathAt(in, 0), pathAt(in, 1));
    }
  }

  record ListRequest(long bufferAddress, long fillerAddress, long after, Ino directory) {
    ListRequest(Buffer in) {
      this(in.getLong(1), in.getLong(2), in.getLong(3), new Ino(handleAt(in, 4)));
    }
  }

  record ChangeRequest(VaultPath path, AttributeChange change) {
    private static final long UTIME_NOW = (1L << 30) - 1;
    private static final long UTIME_OMIT = (1L << 30) - 2;
    private static final int TIMESPEC_BYTES = 16;
    private static final int UNCHANGED_ID = -1;

    static ChangeRequest ofChmod(Buffer in) {
      return new ChangeRequest(pathAt(in, 0), AttributeChange.ofMode(in.getInt(1)));
    }

    static ChangeRequest ofChown(Buffer in) {
      return new ChangeRequest(pathAt(in, 0), AttributeChange.ofOwner(idAt(in, 1), idAt(in, 2)));
    }

    static ChangeRequest ofTruncate(Buffer in) {
      return new ChangeRequest(pathAt(in, 0), AttributeChange.ofSize(in.getLong(1)));
    }

    static ChangeRequest ofUtimens(Buffer in) {
      long times = in.getLong(1);
      return new ChangeRequest(
          pathAt(in, 0), AttributeChange.ofTimes(time(times), time(times + TIMESPEC_BYTES)));
    }

    private static @Nullable Integer idAt(Buffer in, int index) {
      return in.getInt(index) == UNCHANGED_ID ? null : in.getInt(index);
    }

    private static @Nullable Instant time(long timespec) {
      long nanos = IO.getLong(timespec + Long.BYTES);
      if (nanos == UTIME_OMIT) {
        return null;
      }
      return nanos == UTIME_NOW ? Instant.now() : Stat.getTime(timespec);
    }
  }

  /** Asks for a link's target or a list of attribute names. */
  record BytesRequest(VaultPath path, long resultAddress, long room) {
    BytesRequest(Buffer in) {
      this(pathAt(in, 0), in.getLong(1), in.getLong(2));
    }
  }

  record GetXattrRequest(VaultPath path, String name, long resultAddress, long room) {
    GetXattrRequest(Buffer in) {
      this(pathAt(in, 0), Memory.getText(in.getLong(1)), in.getLong(2), in.getLong(3));
    }
  }

  record SetXattrRequest(VaultPath path, String name, ByteBuffer value, int flags) {
    SetXattrRequest(Buffer in) {
      this(pathAt(in, 0), Memory.getText(in.getLong(1)), bytesAt(in, 2), in.getInt(4));
    }
  }

  record RemoveXattrRequest(VaultPath path, String name) {
    RemoveXattrRequest(Buffer in) {
      this(pathAt(in, 0), Memory.getText(in.getLong(1)));
    }
  }

  record StatfsRequest(long resultAddress) {
    StatfsRequest(Buffer in) {
      this(in.getLong(1));
    }
  }

  record CreateRequest(VaultPath path, int mode, long infoAddress) {
    CreateRequest(Buffer in) {
      this(pathAt(in, 0), in.getInt(1), in.getLong(2));
    }
  }

  /** A read or a write. */
  record TransferRequest(ByteBuffer data, long offset, long handle, int flags) {
    TransferRequest(Buffer in) {
      this(bytesAt(in, 1), in.getLong(3), handleAt(in, 4), Operations.openFlags(in.getLong(4)));
    }
  }

  record ReleaseRequest(long handle) {
    ReleaseRequest(Buffer in) {
      this(handleAt(in, 1));
    }
  }

  record FileStatRequest(long resultAddress, long handle) {
    FileStatRequest(Buffer in) {
      this(in.getLong(1), handleAt(in, 2));
    }
  }

  record TruncateRequest(long size, long handle) {
    TruncateRequest(Buffer in) {
      this(in.getLong(1), handleAt(in, 2));
    }
  }

  record AllocateRequest(int mode, long offset, long length, long handle) {
    AllocateRequest(Buffer in) {
      this(in.getInt(1), in.getLong(2), in.getLong(3), handleAt(in, 4));
    }
  }

  private static VaultPath pathAt(Buffer in, int index) {
    return VaultPath.parse(Memory.getText(in.getLong(index)));
  }

  /** An address, and the size in the argument after it. The bytes are not copied. */
  private static ByteBuffer bytesAt(Buffer in, int index) {
    return Memory.view(in.getLong(index), in.getLong(index + 1));
  }

  private static long handleAt(Buffer in, int fileInfo) {
    return IO.getLong(in.getLong(fileInfo) + Operations.FILE_INFO_FH);
  }
}
