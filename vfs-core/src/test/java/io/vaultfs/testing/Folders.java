package io.vaultfs.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Copies the folders of closed vaults, as users do. */
public final class Folders {
  private Folders() {}

  /** Files that are there already are overwritten in place. */
  public static Path copy(Path from, Path to) {
    try (Stream<Path> parts = Files.walk(from)) {
      for (Path part : parts.toList()) {
        Path copy = to.resolve(from.relativize(part));
        if (Files.isDirectory(part)) {
          Files.createDirectories(copy);
        } else {
          Files.write(copy, Files.readAllBytes(part));
        }
      }
      return to;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
