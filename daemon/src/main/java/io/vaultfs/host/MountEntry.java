package io.vaultfs.host;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A line of the kernel's mount table.
 *
 * @param device such as {@code 0:57}
 * @param root the folder of the file system that is shown, which a bind mount moves
 * @param source for a vault, its folder
 */
public record MountEntry(String device, String root, String point, String type, String source) {
  public static final String SUBTYPE = "vaultfs";

  /** Later entries cover earlier ones. */
  public static List<MountEntry> all() {
    List<MountEntry> entries = new ArrayList<>();
    try {
      String table = new String(Files.readAllBytes(Path.of("/proc/self/mountinfo")), ISO_8859_1);
      for (String line : table.split("\n", -1)) {
        List<String> fields = List.of(line.split(" ", -1));
        int rest = fields.indexOf("-");
        if (rest > 0) {
          entries.add(
              new MountEntry(
                  fields.get(2),
                  field(fields, 3),
                  field(fields, 4),
                  field(fields, rest + 1),
                  field(fields, rest + 2)));
        }
      }
    } catch (IOException e) {
      throw VfsException.io("cannot read the mount table", e);
    }
    return entries;
  }

  private static String field(List<String> fields, int index) {
    return HostPaths.unescape(fields.get(index), '\\', 3, 8);
  }

  /** The mount that a resolved path is in. */
  public static Optional<MountEntry> containing(String path) {
    MountEntry best = null;
    for (MountEntry entry : all()) {
      boolean contains = entry.point.equals("/") || (path + "/").startsWith(entry.point + "/");
      if (contains && (best == null || entry.point.length() >= best.point.length())) {
        best = entry;
      }
    }
    return Optional.ofNullable(best);
  }

  /** The mount whose mount point is this resolved path. */
  public static Optional<MountEntry> at(Path path) {
    return containing(path.toString()).filter(entry -> entry.point.equals(path.toString()));
  }

  public boolean isVault() {
    return type.equals("fuse." + SUBTYPE);
  }

  /** Where a resolved path in this mount is within the vault. */
  public VaultPath inVault(String path) {
    return VaultPath.parse(root + "/" + path.substring(point.length()));
  }

  /**
   * Whether the daemon has gone. It asks for statfs, which the kernel never answers from memory.
   */
  public boolean isDead() {
    try {
      Files.getFileStore(Path.of(point)).getTotalSpace();
      return false;
    } catch (IOException e) {
      // An I/O error is a daemon's answer, as when its database is away.
      return !(e instanceof AccessDeniedException)
          && !String.valueOf(e.getMessage()).contains("Input/output error");
    }
  }
}
