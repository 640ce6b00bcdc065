package io.vaultfs.chunk;

import io.vaultfs.store.Key;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A SHA-256, as four big-endian words. */
public record Hash(long first, long second, long third, long fourth) {
  public static final int BYTES = 32;

  public static Hash read(ByteBuffer in) {
    return new Hash(in.getLong(), in.getLong(), in.getLong(), in.getLong());
  }

  /** The SHA-256 of some arrays in a row. */
  public static Hash digest(byte[]... parts) {
    MessageDigest sha256 = newDigest();
    for (byte[] part : parts) {
      sha256.update(part);
    }
    return finish(sha256);
  }

  /** The hash of what a digest has been given. It resets the digest. */
  public static Hash finish(MessageDigest sha256) {
    return read(ByteBuffer.wrap(sha256.digest()));
  }

  public static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  public static Hash of(Key key) {
    Key.Parser words = key.parse();
    return new Hash(words.fixed(), words.fixed(), words.fixed(), words.fixed());
  }

  public byte[] bytes() {
    return ByteBuffer.allocate(BYTES)
        .putLong(first)
        .putLong(second)
        .putLong(third)
        .putLong(fourth)
        .array();
  }

  public Key key() {
    return Key.wrap(bytes());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Hash hash
        && hash.first == first
        && hash.second == second
        && hash.third == third
        && hash.fourth == fourth;
  }

  @Override
  public int hashCode() {
    return (int) first;
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes());
  }
}
