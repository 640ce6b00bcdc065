package io.vaultfs.fuse;

import io.vaultfs.ffi.LibC;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The open files of a mount, by the number that the kernel knows them by. */
public final class Handles implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Handles.class);
  private static final int FALLOC_KEEP_SIZE = 0x01;
  private static final int FALLOC_PUNCH_HOLE = 0x02;
  private static final int FALLOC_ZERO_RANGE = 0x10;

  private final Vfs vfs;
  private final Map<Long, OpenFile> files = new ConcurrentHashMap<>();
  private final Map<Ino, Integer> counts = new ConcurrentHashMap<>();
  private final KernelSizes sizes;

  /** The flags that each handle for writing was opened with. */
  private final Map<Long, Integer> writers = new ConcurrentHashMap<>();

  private final AtomicLong lastHandle = new AtomicLong();

  /** {@code inodePerName} says that each name of a hard link is its own inode to the kernel. */
  public Handles(Vfs vfs, boolean inodePerName) {
    this.vfs = vfs;
    this.sizes = new KernelSizes(inodePerName);
  }

  /** {@code O_TRUNC} never arrives: the kernel truncates, and so also clears the setuid bit. */
  public long open(Ino ino, int flags) {
    boolean writing = (flags & LibC.O_ACCMODE) != 0;
    OpenFile file = vfs.open(ino, writing ? OpenMode.WRITE : OpenMode.READ);
    long handle = lastHandle.incrementAndGet();
    if (writing) {
      try {
        sizes.opened(ino, file.size());
      } catch (RuntimeException | Error e) {
        file.close();
        throw e;
      }
      writers.put(handle, flags);
    }
    files.put(handle, file);
    counts.merge(ino, 1, Integer::sum);
    return handle;
  }

  public boolean isOpen(Ino ino) {
    return counts.containsKey(ino);
  }

  boolean hasWriters() {
    return !writers.isEmpty();
  }

  public OpenFile get(long handle) {
    OpenFile file = files.get(handle);
    if (file == null) {
      throw new VfsException(Reason.BAD_HANDLE, "handle " + handle + " is not open");
    }
    return file;
  }

  /** Call it with all attributes that go to the kernel, before they do. */
  public Attributes telling(Attributes attributes) {
    if (attributes.type() == FileType.FILE) {
      sizes.told(attributes, vfs.caching(attributes.ino()) == Caching.SHARED);
    }
    return attributes;
  }

  /** The request that this thread serves has made a file at least this long. */
  public void reached(Ino ino, long end) {
    sizes.reached(ino, Request.current().nodeId(), end);
  }

  public int read(long handle, long offset, ByteBuffer into) {
    OpenFile file = get(handle);
    int wanted = into.remaining();
    int count = file.read(offset, into);
    if (count < wanted) {
      sizes.readUpTo(file.ino(), offset + count);
    }
    return count;
  }

  /** An append goes to where the file really ends. See {@link KernelSizes}. */
  public void write(long handle, int flags, long offset, ByteBuffer data) {
    OpenFile file = get(handle);
    long end = offset + data.remaining();
    if ((flags & LibC.O_APPEND) != 0
        && sizes.mayEndAt(file.ino(), Request.current().nodeId(), offset)) {
      file.append(data);
    } else {
      file.write(offset, data);
    }
    reached(file.ino(), end);
  }

  public void allocate(long handle, int mode, long offset, long length) {
    OpenFile file = get(handle);
    int action = mode & ~FALLOC_KEEP_SIZE;
    if (action == FALLOC_PUNCH_HOLE || action == FALLOC_ZERO_RANGE) {
      file.punchHole(offset, length);
    } else if (action != 0) {
      throw new VfsException(Reason.NOT_SUPPORTED, "fallocate has no mode " + mode + " here");
    } else if (length > vfs.capacity().availableBytes()) {
      throw new VfsException(Reason.NO_SPACE, "the disk could not hold " + length + " bytes");
    }
    if ((mode & FALLOC_KEEP_SIZE) == 0) {
      file.extend(offset + length);
      reached(file.ino(), offset + length);
    }
    syncIfAsked(handle);
  }

  /** Returns how much there was to copy. */
  public long copy(long source, long sourceOffset, long handle, long offset, long length) {
    OpenFile file = get(handle);
    long copied = file.copyFrom(get(source), sourceOffset, offset, length);
    if (copied > 0) {
      reached(file.ino(), offset + copied);
      syncIfAsked(handle);
    }
    return copied;
  }

  /** The kernel follows a write with an fsync by itself, but no other change. */
  private void syncIfAsked(long handle) {
    if ((writers.getOrDefault(handle, 0) & LibC.O_DSYNC) != 0) {
      get(handle).flush();
      vfs.sync();
    }
  }

  public void release(long handle) {
    boolean wrote = writers.remove(handle) != null;
    OpenFile file = files.remove(handle);
    if (file != null) {
      if (wrote) {
        sizes.closed(file.ino());
      }
      counts.computeIfPresent(file.ino(), (ino, count) -> count == 1 ? null : count - 1);
      file.close();
    }
  }

  /** For a file whose close nobody is waiting to hear of. */
  public void releaseQuietly(long handle) {
    try {
      release(handle);
    } catch (RuntimeException | Error e) {
      LOG.warn("Cannot close a file: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    files.keySet().forEach(this::releaseQuietly);
  }
}
