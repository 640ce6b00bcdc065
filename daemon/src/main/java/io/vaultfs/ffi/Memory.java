package io.vaultfs.ffi;

import com.kenai.jffi.MemoryIO;
import io.vaultfs.fs.ByteText;
import java.nio.ByteBuffer;

/** Native memory by address. Nothing is checked: a wrong address ends the process. */
public final class Memory {
  public static final MemoryIO IO = MemoryIO.getInstance();

  private Memory() {}

  /** Zeroed memory, to be given to {@link #free}. */
  public static long allocate(long bytes) {
    long address = IO.allocateMemory(bytes, true);
    if (address == 0) {
      throw new OutOfMemoryError("cannot allocate " + bytes + " native bytes");
    }
    return address;
  }

  public static void free(long address) {
    IO.freeMemory(address);
  }

  public static ByteBuffer view(long address, long bytes) {
    return bytes == 0 ? ByteBuffer.allocate(0) : IO.newDirectByteBuffer(address, (int) bytes);
  }

  /** The bytes of a C string. */
  public static byte[] getString(long address) {
    return IO.getZeroTerminatedByteArray(address);
  }

  public static String getText(long address) {
    return ByteText.decode(getString(address));
  }

  /** Writes the bytes and a NUL, and returns the address. */
  public static long putString(long address, byte[] bytes) {
    putBytes(address, bytes).putByte(address + bytes.length, (byte) 0);
    return address;
  }

  public static MemoryIO putBytes(long address, byte[] bytes) {
    IO.putByteArray(address, bytes, 0, bytes.length);
    return IO;
  }
}
