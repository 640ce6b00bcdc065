package io.vaultfs.spi;

import org.jspecify.annotations.Nullable;

/** The number of a pack. Once a commit has named it, it is never used again. */
public record PackId(long value) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PackId id && id.value == value;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(value);
  }

  @Override
  public String toString() {
    return "pack " + Long.toHexString(value);
  }
}
