package io.vaultfs.fs;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One component of a path: 1 to 255 bytes, none of them NUL or a slash, and not "." or "..". */
public final class Name implements Comparable<Name> {
  public static final int MAX_BYTES = 255;

  /** Positions below this one are left to adapters, for "." and "..". */
  public static final long FIRST_POSITION = 3;

  private static final int MAX_EXTENSION_CHARS = 16;

  private final byte[] bytes;

  private Name(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Name of(String text) {
    return of(ByteText.encode(text));
  }

  public static Name of(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new VfsException(
          Reason.NAME_TOO_LONG, "a name has " + bytes.length + " bytes; the limit is " + MAX_BYTES);
    }
    boolean valid = bytes.length > 2;
    for (byte b : bytes) {
      if (b == 0 || b == '/') {
        valid = false;
        break;
      }
      valid |= b != '.';
    }
    if (!valid) {
      throw new VfsException(Reason.INVALID, "'" + ByteText.decode(bytes) + "' cannot be a name");
    }
    return new Name(bytes.clone());
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  /** This name with a mark before its extension. The stem is cut if the whole would be too long. */
  public Name marked(String mark) {
    String text = toString();
    int dot = text.lastIndexOf('.');
    int split = dot > 0 && text.length() - dot <= MAX_EXTENSION_CHARS ? dot : text.length();
    String stem = text.substring(0, split);
    String end = mark + text.substring(split);
    while (ByteText.encode(stem + end).length > MAX_BYTES) {
      stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
    }
    return of(stem + end);
  }

  public int length() {
    return bytes.length;
  }

  /**
   * Where the name stands in a listing. It depends on the name alone, so a listing can resume at
   * any position however the directory has changed. Stored keys contain it.
   */
  public long position() {
    long hash = 0xCBF29CE484222325L;
    for (byte b : bytes) {
      hash = (hash ^ (b & 0xFF)) * 0x100000001B3L;
    }
    return (hash >>> 2) + FIRST_POSITION;
  }

  @Override
  public int compareTo(Name other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Name name && Arrays.equals(bytes, name.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** The name as {@link ByteText}. */
  @Override
  public String toString() {
    return ByteText.decode(bytes);
  }
}
