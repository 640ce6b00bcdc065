package io.vaultfs.fuse;

import io.vaultfs.ffi.LibC;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Set;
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
  private final Set<Long> writers = ConcurrentHashMap.newKeySet();
  private final AtomicLong lastHandle = new AtomicLong();

  public Handles(Vfs vfs) {
    this.vfs = vfs;
  }

  /** {@code O_TRUNC} never arrives: the kernel truncates, and so also clears the setuid bit. */
  public long open(Ino ino, int flags) {
    boolean writing = (flags & LibC.O_ACCMODE) != 0;
    OpenFile file = vfs.open(ino, writing ? OpenMode.WRITE : OpenMode.READ);
    long handle = lastHandle.incrementAndGet();
    if (writing) {
      writers.add(handle);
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

  public int read(long handle, long offset, ByteBuffer into) {
    return get(handle).read(offset, into);
  }

  /**
   * The kernel's idea of where the file ends is out of date after a restore, or under another name.
   */
  public void write(long handle, int flags, long offset, ByteBuffer data) {
    if ((flags & LibC.O_APPEND) != 0) {
      get(handle).append(data);
    } else {
      get(handle).write(offset, data);
    }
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
    }
  }

  public void release(long handle) {
    writers.remove(handle);
    OpenFile file = files.remove(handle);
    if (file != null) {
      counts.computeIfPresent(file.ino(), (ino, count) -> count == 1 ? null : count - 1);
      file.close();
    }
  }

  /** For a file whose close nobody is waiting to hear of. */
  public void releaseQuietly(long handle) {
    try {
      release(handle);
    } catch (VfsException e) {
      LOG.warn("Cannot close a file: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    files.keySet().forEach(this::releaseQuietly);
  }
}
