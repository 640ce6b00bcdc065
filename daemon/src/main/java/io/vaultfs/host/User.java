package io.vaultfs.host;

import io.vaultfs.fs.VfsException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The user that this process runs as. */
public final class User {
  private User() {}

  public static boolean isRoot() {
    try {
      return Files.getAttribute(Path.of("/proc/self"), "unix:uid").equals(0);
    } catch (IOException e) {
      throw VfsException.io("cannot read /proc/self", e);
    }
  }
}
