package io.vaultfs.support;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.VfsException;
import java.time.Instant;
import java.util.function.ToIntFunction;

/** The fields that records are made of, beyond those that Kryo writes itself. */
public final class Fields {

  private Fields() {}

  /** Reads a stored code as the constant that has it. Positions in an enum are never stored. */
  public static <E> E readCoded(Input in, E[] constants, ToIntFunction<E> codeOf) {
    int code = in.readByte();
    for (E constant : constants) {
      if (codeOf.applyAsInt(constant) == code) {
        return constant;
      }
    }
    throw VfsException.damaged("the code " + code + " is unknown");
  }

  public static void writeNumber(Output out, long value) {
    out.writeVarLong(value, true);
  }

  public static long readNumber(Input in) {
    return in.readVarLong(true);
  }

  public static void writeBytes(Output out, byte[] bytes) {
    writeNumber(out, bytes.length);
    out.writeBytes(bytes);
  }

  public static byte[] readBytes(Input in) {
    return in.readBytes(readCount(in));
  }

  /** Takes {@link ByteText}. */
  public static void writeText(Output out, String text) {
    writeBytes(out, ByteText.encode(text));
  }

  public static String readText(Input in) {
    return ByteText.decode(readBytes(in));
  }

  /** Reads a count of things that follow, each at least a byte long. */
  public static int readCount(Input in) {
    long count = readNumber(in);
    if (count < 0 || count > in.limit() - in.position()) {
      throw VfsException.damaged("a length of " + count + " runs past the end");
    }
    return (int) count;
  }

  public static void writeTime(Output out, Instant time) {
    out.writeVarLong(time.getEpochSecond(), false);
    out.writeVarInt(time.getNano(), true);
  }

  public static Instant readTime(Input in) {
    return Instant.ofEpochSecond(in.readVarLong(false), in.readVarInt(true));
  }
}
