package io.vaultfs.fuse;

import static io.vaultfs.ffi.Memory.IO;
import static java.util.Objects.requireNonNull;

import io.vaultfs.ffi.LibC;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Access;
import java.nio.ByteBuffer;

/**
 * One thread's buffers, and the kernel's header of the request that it is serving. libfuse runs
 * callbacks on the thread that hands it the request, so they find it with {@link #current}.
 */
public final class Request implements AutoCloseable {
  // struct fuse_buf, the same in both libraries.
  public static final int BUF_BYTES = 40;
  public static final int BUF_SIZE = 0;
  public static final int BUF_MEM = 16;

  // struct fuse_in_header, and the flags of a struct fuse_release_in after it.
  public static final int HEADER_OPCODE = 4;
  public static final int HEADER_UNIQUE = 8;
  public static final int HEADER_NODEID = 16;
  public static final int HEADER_UID = 24;
  public static final int HEADER_GID = 28;
  public static final int HEADER_PID = 32;
  public static final int RELEASE_FLAGS = 48;

  /** The size in a struct fuse_read_in or fuse_write_in. */
  public static final int TRANSFER_SIZE = 56;

  public static final int GETATTR = 3;
  public static final int UNLINK = 10;
  public static final int RENAME = 12;
  public static final int OPEN = 14;
  public static final int READ = 15;
  public static final int WRITE = 16;
  public static final int RELEASE = 18;
  public static final int FSYNC = 20;
  public static final int OPENDIR = 27;
  public static final int FSYNCDIR = 30;
  public static final int RENAME2 = 45;

  /** A struct fuse_out_header: its length, an error, and the request's number. */
  private static final int OUT_HEADER_BYTES = 16;

  private static final ThreadLocal<Request> CURRENT = new ThreadLocal<>();

  private final long buffer = Memory.allocate(BUF_BYTES);
  private final long failure = Memory.allocate(OUT_HEADER_BYTES);
  private boolean pending;
  private long reply;
  private ByteBuffer replyView = ByteBuffer.allocate(0);

  /** Belongs to the calling thread until it is closed. */
  static Request forThisThread() {
    Request request = new Request();
    CURRENT.set(request);
    return request;
  }

  public static Request current() {
    return requireNonNull(CURRENT.get());
  }

  /** The {@code struct fuse_buf}. Memory that it points to is freed with it. */
  public long buffer() {
    return buffer;
  }

  private long header() {
    return IO.getLong(buffer + BUF_MEM);
  }

  public int opcode() {
    return IO.getInt(header() + HEADER_OPCODE);
  }

  /** The kernel's number for the inode that the request is about. */
  public long nodeId() {
    return IO.getLong(header() + HEADER_NODEID);
  }

  /** A mode together with the user and group of the program that asks. */
  public Access access(int mode) {
    return new Access(mode, IO.getInt(header() + HEADER_UID), IO.getInt(header() + HEADER_GID));
  }

  int pid() {
    return IO.getInt(header() + HEADER_PID);
  }

  /** What a read asks for or a write brings, else 0. */
  int transferBytes() {
    return opcode() == READ || opcode() == WRITE ? IO.getInt(header() + TRANSFER_SIZE) : 0;
  }

  boolean endsWriting() {
    return opcode() == RELEASE && (IO.getInt(header() + RELEASE_FLAGS) & LibC.O_ACCMODE) != 0;
  }

  /** Notes whether the kernel is waiting for an answer to it. */
  void setPending(boolean value) {
    pending = value;
  }

  /** Answers with EIO, and needs no heap for that. The kernel ignores a second answer. */
  void failIfPending(int descriptor) {
    if (pending) {
      IO.putInt(failure, OUT_HEADER_BYTES);
      IO.putInt(failure + Integer.BYTES, -Errno.EIO);
      IO.putLong(failure + Long.BYTES, IO.getLong(header() + HEADER_UNIQUE));
      LibC.C.write(descriptor, failure, OUT_HEADER_BYTES);
      pending = false;
    }
  }

  /** The address of room for an answer. It is the same until more room is asked for. */
  public long reply(int bytes) {
    if (bytes > replyView.capacity()) {
      int capacity = Math.max(bytes, 64 << 10);
      long larger = Memory.allocate(capacity);
      Memory.free(reply);
      reply = larger;
      replyView = Memory.view(reply, capacity);
    }
    return reply;
  }

  /** Like {@link #reply}, filled with zeros. */
  public long cleanReply(int bytes) {
    long address = reply(bytes);
    IO.setMemory(address, bytes, (byte) 0);
    return address;
  }

  /** The first bytes of the room that {@link #reply} gave. */
  public ByteBuffer replyView(int bytes) {
    return replyView.clear().limit(bytes);
  }

  @Override
  public void close() {
    CURRENT.remove();
    Memory.free(header());
    Memory.free(buffer);
    Memory.free(failure);
    Memory.free(reply);
  }
}
