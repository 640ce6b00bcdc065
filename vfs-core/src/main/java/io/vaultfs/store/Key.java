package io.vaultfs.store;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Fields;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A key, built part by part. Every part sorts as its bytes do and tells where it ends, so no key of
 * a table is a prefix of another.
 */
public final class Key implements Comparable<Key> {
  public static final Key EMPTY = new Key(new byte[0]);

  private final byte[] bytes;

  private Key(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Takes over the array. */
  public static Key wrap(byte[] bytes) {
    return new Key(bytes);
  }

  /** Adds a number that is not negative: its length in bytes, then those bytes, big-endian. */
  public Key number(long value) {
    int length = (Long.SIZE - Long.numberOfLeadingZeros(value) + 7) / 8;
    Key longer = bigEndian(value, length + 1);
    longer.bytes[bytes.length] = (byte) length;
    return longer;
  }

  /** Adds eight bytes, big-endian. */
  public Key fixed(long value) {
    return bigEndian(value, Long.BYTES);
  }

  /** Adds bytes that hold no NUL, and a NUL. */
  public Key text(byte[] text) {
    return new Key(joined(text, 1));
  }

  /** Adds all parts of another key. */
  public Key append(Key other) {
    return new Key(joined(other.bytes, 0));
  }

  public boolean startsWith(Key prefix) {
    return bytes.length >= prefix.bytes.length
        && Arrays.equals(bytes, 0, prefix.bytes.length, prefix.bytes, 0, prefix.bytes.length);
  }

  /** This key, which starts with one prefix, with another in its place. */
  public Key rebased(Key prefix, Key other) {
    int rest = bytes.length - prefix.bytes.length;
    byte[] changed = Arrays.copyOf(other.bytes, other.bytes.length + rest);
    System.arraycopy(bytes, prefix.bytes.length, changed, other.bytes.length, rest);
    return new Key(changed);
  }

  /** The least key above this one. */
  public Key next() {
    return new Key(Arrays.copyOf(bytes, bytes.length + 1));
  }

  /** The least key above all that start with this one, or null if there is none. */
  public @Nullable Key prefixEnd() {
    for (int i = bytes.length - 1; i >= 0; i--) {
      if (bytes[i] != (byte) 0xFF) {
        byte[] end = Arrays.copyOf(bytes, i + 1);
        end[i]++;
        return new Key(end);
      }
    }
    return null;
  }

  /** The key's own array, which must not be changed. */
  public byte[] bytes() {
    return bytes;
  }

  public static void writeAll(Output out, List<Key> keys) {
    Fields.writeNumber(out, keys.size());
    keys.forEach(key -> Fields.writeBytes(out, key.bytes));
  }

  public static List<Key> readAll(Input in) {
    return Stream.generate(() -> wrap(Fields.readBytes(in))).limit(Fields.readCount(in)).toList();
  }

  public Parser parse() {
    return new Parser(bytes);
  }

  private Key bigEndian(long value, int length) {
    byte[] longer = Arrays.copyOf(bytes, bytes.length + length);
    long rest = value;
    for (int i = longer.length - 1; i >= bytes.length; i--) {
      longer[i] = (byte) rest;
      rest >>>= 8;
    }
    return new Key(longer);
  }

  private byte[] joined(byte[] tail, int zeros) {
    byte[] longer = Arrays.copyOf(bytes, bytes.length + tail.length + zeros);
    System.arraycopy(tail, 0, longer, bytes.length, tail.length);
    return longer;
  }

  @Override
  public int compareTo(Key other) {
    // Keys are short and differ early, where this loop beats Arrays.compareUnsigned.
    byte[] theirs = other.bytes;
    int shared = Math.min(bytes.length, theirs.length);
    for (int i = 0; i < shared; i++) {
      if (bytes[i] != theirs[i]) {
        return (bytes[i] & 0xFF) - (theirs[i] & 0xFF);
      }
    }
    return bytes.length - theirs.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key key && Arrays.equals(bytes, key.bytes);
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (byte b : bytes) {
      hash = hash * 257 + (b & 0xFF);
    }
    return hash;
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }

  /** Takes a key apart in the order it was built. */
  public static final class Parser {
    private final byte[] bytes;
    private int position;

    private Parser(byte[] bytes) {
      this.bytes = bytes;
    }

    public long number() {
      return bigEndian(next());
    }

    public long fixed() {
      return bigEndian(Long.BYTES);
    }

    public byte[] text() {
      int start = position;
      int last = next();
      while (last != 0) {
        last = next();
      }
      return Arrays.copyOfRange(bytes, start, position - 1);
    }

    private long bigEndian(int length) {
      long value = 0;
      for (int i = 0; i < length; i++) {
        value = value << 8 | next();
      }
      return value;
    }

    private int next() {
      if (position == bytes.length) {
        throw VfsException.damaged("the key " + new Key(bytes) + " is cut short");
      }
      return bytes[position++] & 0xFF;
    }
  }
}
