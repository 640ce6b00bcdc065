package io.vaultfs.fs;

import java.nio.ByteBuffer;

/** An open regular file. It outlives the file's names, and any thread may use it. */
public interface OpenFile extends AutoCloseable {
  /** The largest size of a file: 1 EiB. */
  long MAX_SIZE = 1L << 60;

  Ino ino();

  long size();

  /** Fills {@code into} from {@code offset}, or up to the end of the file. Returns the count. */
  int read(long offset, ByteBuffer into);

  /** Writes all that remains in {@code data}. */
  void write(long offset, ByteBuffer data);

  /** Writes at the end of the file, wherever that is at this moment. */
  void append(ByteBuffer data);

  /** Grows the file to at least {@code size}. No space is set aside. */
  void extend(long size);

  /** Turns the part of a range that lies within the file into a hole. */
  void punchHole(long offset, long length);

  /** Makes a range share the content of another file of this vault. Returns its length. */
  long copyFrom(OpenFile source, long sourceOffset, long offset, long length);

  /** The first offset from {@code offset} on that is not in a hole. */
  long seekData(long offset);

  /** The first offset from {@code offset} on that is in a hole or at the end. */
  long seekHole(long offset);

  /**
   * Returns when other hosts of a shared vault can see what has been written. It is durable then.
   */
  default void flush() {}

  @Override
  void close();
}
