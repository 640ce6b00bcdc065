package io.vaultfs.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Where a host is.
 *
 * @param id the same for two processes only if they have one folder open on one run of one kernel
 */
record HostIdentity(String machine, String id) {
  public static HostIdentity of(Path folder) throws IOException {
    return new HostIdentity(
        kernel("hostname"),
        kernel("random/boot_id")
            + " "
            + Files.readAttributes(folder, BasicFileAttributes.class).fileKey());
  }

  private static String kernel(String fact) throws IOException {
    return Files.readString(Path.of("/proc/sys/kernel", fact), ISO_8859_1).strip();
  }
}
