package io.vaultfs.support;

import java.nio.file.Files;
import java.nio.file.Path;

/** Where the program is. */
public final class Installation {
  private Installation() {}

  /** The folder with the launcher and the libraries: by default, that of the program's jar. */
  public static Path home() {
    Path jar = Path.of(System.getProperty("java.class.path").split(":", -1)[0]).toAbsolutePath();
    return Path.of(System.getProperty("vaultfs.home", jar.resolveSibling("").toString()));
  }

  /**
   * The same, to be written down. In a checkout each build has its own folder, and a link leads to
   * it.
   */
  public static Path lastingHome() {
    Path link = home().resolveSibling("app");
    return Files.isSymbolicLink(link) && home().toString().startsWith(link + "-") ? link : home();
  }
}
