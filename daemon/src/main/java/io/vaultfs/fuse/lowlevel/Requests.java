package io.vaultfs.fuse.lowlevel;

import static io.vaultfs.ffi.Memory.IO;

import com.kenai.jffi.Closure.Buffer;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fuse.Stat;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of libfuse3's callbacks, by name. Their positions follow fuse_lowlevel.h, and are
 * known only here.
 *
 * <p>Each {@code id} is the {@code fuse_req_t} to reply to. Addresses and buffers are libfuse's own
 * memory, which is gone after the callback.
 */
final class Requests {
  /** By their numbers: F_RDLCK, F_WRLCK and F_UNLCK. */
  static final List<RangeLock.Mode> LOCK_MODES =
      List.of(RangeLock.Mode.SHARED, RangeLock.Mode.EXCLUSIVE, RangeLock.Mode.NONE);

  private static final int RENAME_NOREPLACE = 1;
  private static final int RENAME_EXCHANGE = 2;

  private Requests() {}

  record InodeRequest(long id, Ino ino) {
    InodeRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1));
    }
  }

  record NameRequest(long id, Link link) {
    NameRequest(Buffer in) {
      this(idOf(in), linkAt(in, 1));
    }
  }

  record ForgetManyRequest(long id, long count, long arrayAddress) {
    ForgetManyRequest(Buffer in) {
      this(idOf(in), in.getLong(1), in.getLong(2));
    }
  }

  record MknodRequest(long id, Link link, int mode, long device) {
    MknodRequest(Buffer in) {
      this(idOf(in), linkAt(in, 1), in.getInt(3), in.getLong(4));
    }
  }

  record MkdirRequest(long id, Link link, int mode) {
    MkdirRequest(Buffer in) {
      this(idOf(in), linkAt(in, 1), in.getInt(3));
    }
  }

  record SymlinkRequest(long id, String target, Link link) {
    SymlinkRequest(Buffer in) {
      this(idOf(in), Memory.getText(in.getLong(1)), linkAt(in, 2));
    }
  }

  record LinkRequest(long id, Ino ino, Link link) {
    LinkRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), linkAt(in, 2));
    }
  }

  record RenameRequest(long id, RenameMode mode, Link from, Link to) {
    RenameRequest(Buffer in) {
      this(idOf(in), renameMode(in.getInt(5)), linkAt(in, 1), linkAt(in, 3));
    }
  }

  record ListRequest(long id, Ino directory, int room, long after) {
    ListRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), in.getInt(2), in.getLong(3));
    }
  }

  record ChangeRequest(long id, Ino ino, AttributeChange change) {
    ChangeRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), attributeChange(in.getLong(2), in.getInt(3)));
    }
  }

  record GetXattrRequest(long id, Ino ino, String name, long room) {
    GetXattrRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), Memory.getText(in.getLong(2)), in.getLong(3));
    }
  }

  record ListXattrsRequest(long id, Ino ino, long room) {
    ListXattrsRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), in.getLong(2));
    }
  }

  record SetXattrRequest(long id, Ino ino, String name, ByteBuffer value, int flags) {
    SetXattrRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), Memory.getText(in.getLong(2)), bytesAt(in, 3), in.getInt(5));
    }
  }

  record RemoveXattrRequest(long id, Ino ino, String name) {
    RemoveXattrRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), Memory.getText(in.getLong(2)));
    }
  }

  record CreateRequest(long id, Link link, int mode, int flags, long infoAddress) {
    CreateRequest(Buffer in) {
      this(idOf(in), linkAt(in, 1), in.getInt(3), flagsAt(in, 4), in.getLong(4));
    }
  }

  record OpenRequest(long id, Ino ino, int flags, long infoAddress) {
    OpenRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), flagsAt(in, 2), in.getLong(2));
    }
  }

  record ReadRequest(long id, int size, long offset, long handle) {
    ReadRequest(Buffer in) {
      this(idOf(in), in.getInt(2), in.getLong(3), handleAt(in, 4));
    }
  }

  record WriteRequest(long id, ByteBuffer data, long offset, long handle, int flags) {
    WriteRequest(Buffer in) {
      this(idOf(in), bytesAt(in, 2), in.getLong(4), handleAt(in, 5), flagsAt(in, 5));
    }
  }

  record FlushRequest(long id, Ino ino, long handle, long lockOwner) {
    FlushRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), handleAt(in, 2), ownerAt(in, 2));
    }
  }

  record ReleaseRequest(long id, long handle) {
    ReleaseRequest(Buffer in) {
      this(idOf(in), handleAt(in, 2));
    }
  }

  record SyncRequest(long id, long handle) {
    SyncRequest(Buffer in) {
      this(idOf(in), handleAt(in, 3));
    }
  }

  record AllocateRequest(long id, int mode, long offset, long length, long handle) {
    AllocateRequest(Buffer in) {
      this(idOf(in), in.getInt(2), in.getLong(3), in.getLong(4), handleAt(in, 5));
    }
  }

  record CopyRequest(long id, long fromOffset, long from, long toOffset, long to, long length) {
    CopyRequest(Buffer in) {
      this(idOf(in), in.getLong(2), handleAt(in, 3), in.getLong(5), handleAt(in, 6), in.getLong(7));
    }
  }

  record SeekRequest(long id, long offset, int whence, long handle) {
    SeekRequest(Buffer in) {
      this(idOf(in), in.getLong(2), in.getInt(3), handleAt(in, 4));
    }
  }

  record TestLockRequest(long id, Ino ino, RangeLock lock, long flockAddress) {
    TestLockRequest(Buffer in) {
      this(idOf(in), inoAt(in, 1), rangeLock(ownerAt(in, 2), in.getLong(3)), in.getLong(3));
    }
  }

  record LockRequest(long id, Ino ino, long handle, RangeLock lock, boolean waits) {
    private static final int LOCK_SH = 1;
    private static final int LOCK_NB = 4;
    private static final int LOCK_UN = 8;

    static LockRequest ofSetlk(Buffer in) {
      RangeLock lock = rangeLock(ownerAt(in, 2), in.getLong(3));
      return new LockRequest(idOf(in), inoAt(in, 1), handleAt(in, 2), lock, in.getInt(4) != 0);
    }

    static LockRequest ofFlock(Buffer in) {
      int operation = in.getInt(3);
      RangeLock.Mode mode =
          (operation & LOCK_UN) != 0
              ? RangeLock.Mode.NONE
              : (operation & LOCK_SH) != 0 ? RangeLock.Mode.SHARED : RangeLock.Mode.EXCLUSIVE;
      RangeLock lock = RangeLock.whole(ownerAt(in, 2), mode);
      boolean waits = (operation & LOCK_NB) == 0;
      return new LockRequest(idOf(in), inoAt(in, 1), handleAt(in, 2), lock, waits);
    }
  }

  static long idOf(Buffer in) {
    return in.getLong(0);
  }

  private static Ino inoAt(Buffer in, int index) {
    return new Ino(in.getLong(index));
  }

  /** A directory, and the name in the argument after it. */
  private static Link linkAt(Buffer in, int index) {
    return new Link(inoAt(in, index), Name.of(Memory.getString(in.getLong(index + 1))));
  }

  /** An address, and the size in the argument after it. The bytes are not copied. */
  private static ByteBuffer bytesAt(Buffer in, int index) {
    return Memory.view(in.getLong(index), in.getLong(index + 1));
  }

  private static long handleAt(Buffer in, int fileInfo) {
    return IO.getLong(in.getLong(fileInfo) + Structs.FILE_INFO_FH);
  }

  private static int flagsAt(Buffer in, int fileInfo) {
    return IO.getInt(in.getLong(fileInfo) + Structs.FILE_INFO_FLAGS);
  }

  private static long ownerAt(Buffer in, int fileInfo) {
    return IO.getLong(in.getLong(fileInfo) + Structs.FILE_INFO_LOCK_OWNER);
  }

  private static RenameMode renameMode(int flags) {
    return switch (flags) {
      case 0 -> RenameMode.REPLACE;
      case RENAME_NOREPLACE -> RenameMode.NO_REPLACE;
      case RENAME_EXCHANGE -> RenameMode.EXCHANGE;
      default -> throw new VfsException(Reason.INVALID, "these rename flags are not supported");
    };
  }

  private static AttributeChange attributeChange(long stat, int set) {
    return new AttributeChange(
        (set & Structs.SET_MODE) == 0 ? null : IO.getInt(stat + Stat.MODE),
        (set & Structs.SET_UID) == 0 ? null : IO.getInt(stat + Stat.UID),
        (set & Structs.SET_GID) == 0 ? null : IO.getInt(stat + Stat.GID),
        (set & Structs.SET_SIZE) == 0 ? null : IO.getLong(stat + Stat.SIZE),
        time(stat + Stat.ATIME, set & Structs.SET_ATIME, set & Structs.SET_ATIME_NOW),
        time(stat + Stat.MTIME, set & Structs.SET_MTIME, set & Structs.SET_MTIME_NOW));
  }

  /** The kernel's "now" is coarser than the vault's, and could make a time go back. */
  private static @Nullable Instant time(long timespec, int given, int now) {
    if (now != 0) {
      return Instant.now();
    }
    return given == 0 ? null : Stat.getTime(timespec);
  }

  private static RangeLock rangeLock(long owner, long flock) {
    long start = IO.getLong(flock + Structs.FLOCK_START);
    long length = IO.getLong(flock + Structs.FLOCK_LEN);
    return new RangeLock(
        owner,
        start,
        length == 0 ? Long.MAX_VALUE : start + length - 1,
        IO.getInt(flock + Structs.FLOCK_PID),
        LOCK_MODES.get(IO.getShort(flock + Structs.FLOCK_TYPE)));
  }
}
