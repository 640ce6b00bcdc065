package io.vaultfs.fuse.lowlevel;

import static io.vaultfs.ffi.Memory.IO;

import io.vaultfs.ffi.LibC;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fuse.Request;
import io.vaultfs.support.Cache;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * Puts a small file into the kernel's page cache while it is being opened. That saves the request
 * to read it, and the one for its attributes that every read request brings after it.
 *
 * <p>Stale bytes must never land on newer ones. So it preloads only a file that nobody else has
 * open, and under a lock that opening, truncating and invalidating the same inode take too.
 */
final class PagePreloader {
  private static final int MAX_FILE_BYTES = 128 << 10;
  private static final int MAX_REMEMBERED = 250_000;

  private final LibFuse3 fuse;
  private final LongSupplier session;
  private final Object[] locks = Stream.generate(Object::new).limit(1024).toArray();

  /** Inodes that have been opened since the kernel looked them up, so it may have their pages. */
  private final Cache<Ino, Boolean> opened = Cache.counting(MAX_REMEMBERED);

  PagePreloader(LibFuse3 fuse, LongSupplier session) {
    this.fuse = fuse;
    this.session = session;
  }

  Object lockFor(Ino ino) {
    return locks[Math.floorMod(ino.hashCode(), locks.length)];
  }

  /** Call with the inode's lock held since before the file was opened. */
  void opened(OpenFile file, int flags, boolean alone) {
    if (opened.get(file.ino()) == null) {
      opened.put(file.ino(), true);
      if (alone && (flags & LibC.O_ACCMODE) == 0) {
        preload(file);
      }
    }
  }

  void forgotten(Ino ino) {
    opened.remove(ino);
  }

  private void preload(OpenFile file) {
    long size = file.size();
    if (size == 0 || size > MAX_FILE_BYTES) {
      return;
    }
    Request request = Request.current();
    long data = request.reply(MAX_FILE_BYTES + Structs.BUFVEC_BYTES);
    int count;
    try {
      count = file.read(0, request.replyView(MAX_FILE_BYTES));
    } catch (VfsException e) {
      // The program learns of it when it reads.
      return;
    }
    long vector = data + MAX_FILE_BYTES;
    IO.setMemory(vector, Structs.BUFVEC_BYTES, (byte) 0);
    IO.putLong(vector + Structs.BUFVEC_COUNT, 1);
    IO.putLong(vector + Structs.BUFVEC_BUF + Request.BUF_SIZE, count);
    IO.putLong(vector + Structs.BUFVEC_BUF + Request.BUF_MEM, data);
    fuse.fuse_lowlevel_notify_store(session.getAsLong(), file.ino().value(), 0, vector, 0);
  }
}
