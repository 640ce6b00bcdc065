package io.vaultfs.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reaches a socket whose path is longer than the 108 bytes of an address. */
final class SocketAddresses {
  private static final int MAX_PATH_BYTES = 100;

  private SocketAddresses() {}

  /**
   * A long path is reached through a link to its folder, in a private folder that is then removed.
   */
  static <T> T use(Path socket, Use<T> use) throws IOException {
    if (socket.toString().getBytes(UTF_8).length <= MAX_PATH_BYTES) {
      return use.apply(UnixDomainSocketAddress.of(socket));
    }
    Path temporary = Files.createTempDirectory(Path.of("/tmp"), "vaultfs");
    Path link = temporary.resolve("vault");
    try {
      Files.createSymbolicLink(link, requireNonNull(socket.getParent()));
      return use.apply(UnixDomainSocketAddress.of(link.resolve(socket.getFileName())));
    } finally {
      Files.deleteIfExists(link);
      Files.delete(temporary);
    }
  }

  @FunctionalInterface
  interface Use<T> {
    T apply(UnixDomainSocketAddress address) throws IOException;
  }
}
