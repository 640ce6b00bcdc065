package io.vaultfs.fs;

import org.jspecify.annotations.Nullable;

/** A name in a directory. */
public record Link(Ino directory, Name name) {
  // Written out for the same reason as those of Ino.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Link link && directory.equals(link.directory) && name.equals(link.name);
  }

  @Override
  public int hashCode() {
    return 31 * directory.hashCode() + name.hashCode();
  }
}
