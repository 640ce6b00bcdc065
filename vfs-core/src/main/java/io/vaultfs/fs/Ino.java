package io.vaultfs.fs;

import org.jspecify.annotations.Nullable;

/** An inode number. It is stable for the life of the vault and never names a second file. */
public record Ino(long value) implements Comparable<Ino> {
  public static final Ino ROOT = new Ino(1);

  // Written out because the generated forms are slow until compiled, and these are hot at once.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Ino ino && ino.value == value;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(value);
  }

  @Override
  public int compareTo(Ino other) {
    return Long.compare(value, other.value);
  }

  @Override
  public String toString() {
    return "inode " + value;
  }
}
