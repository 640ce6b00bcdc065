package io.vaultfs.host;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.VfsException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** The user that this process runs as. */
public final class User {
  private User() {}

  /** Where the user's programs keep their settings. */
  public static String configFolder() {
    return xdgFolder("XDG_CONFIG_HOME", ".config");
  }

  /** Where the user's programs keep their data. */
  public static String dataFolder() {
    return xdgFolder("XDG_DATA_HOME", ".local/share");
  }

  private static String xdgFolder(String variable, String inHome) {
    String named = Objects.requireNonNullElse(System.getenv(variable), "");
    return named.startsWith("/")
        ? named
        : Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"))
            + "/"
            + inHome;
  }

  public static boolean isRoot() {
    return own().uid() == 0;
  }

  /** The user and the group, with no mode. */
  public static Access own() {
    try {
      Path self = Path.of("/proc/self");
      return new Access(
          0,
          (Integer) Files.getAttribute(self, "unix:uid"),
          (Integer) Files.getAttribute(self, "unix:gid"));
    } catch (IOException e) {
      throw VfsException.io("cannot read /proc/self", e);
    }
  }
}
