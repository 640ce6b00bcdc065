package io.vaultfs.command;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.host.HostPaths;
import io.vaultfs.host.MountEntry;
import io.vaultfs.vault.VaultFolder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The vault that a command line means.
 *
 * @param paths each path argument, as a path within the vault
 */
record Target(VaultFolder folder, Map<String, String> paths) {
  /**
   * Finds the vault from a place, else from the path arguments, else from the current folder.
   *
   * @param within whether the paths are within the vault already
   */
  static Target find(
      @Nullable String place, boolean within, List<String> arguments, boolean followsLinks) {
    Map<String, String> paths = new HashMap<>();
    VaultFolder folder = place == null ? null : vaultAt(place, within);
    for (String argument : arguments) {
      if (within) {
        paths.put(argument, VaultPath.parse(argument).toString());
        continue;
      }
      String path = HostPaths.resolveFolderOf(argument);
      // The last name is always followed if it is a link from outside into a mount.
      path = !followsLinks && mountOf(path).isPresent() ? path : HostPaths.resolve(argument);
      MountEntry mount = mountOf(path).orElseThrow(() -> notInVault(argument));
      VaultFolder own = VaultFolder.existing(Path.of(mount.source()));
      if (folder != null && !folder.path().equals(own.path())) {
        throw new UsageException("the paths are in different vaults; name paths of one");
      }
      folder = own;
      paths.put(argument, mount.inVault(path).toString());
    }
    return new Target(folder != null ? folder : vaultAt(".", false), paths);
  }

  /** The paths, and places on the host under {@link #hostKey}s. Those must be outside the vault. */
  Map<String, String> pathsWith(Map<String, String> hostPaths) {
    Map<String, String> all = new HashMap<>(paths);
    hostPaths.forEach(
        (name, argument) -> {
          Path path = HostPaths.resolvePlain(argument);
          boolean inMount =
              mountOf(path.toString())
                  .filter(mount -> folder.path().equals(Path.of(mount.source())))
                  .isPresent();
          if (inMount || path.startsWith(folder.path())) {
            throw new VfsException(
                Reason.INVALID, path + " is in the vault; the " + name + " must be apart from it");
          }
          all.put(hostKey(name), path.toString());
        });
    return all;
  }

  /** No argument can hold a NUL. */
  static String hostKey(String name) {
    return "\0" + name;
  }

  private static Optional<MountEntry> mountOf(String path) {
    return MountEntry.containing(path).filter(MountEntry::isVault);
  }

  private static VaultFolder vaultAt(String place, boolean named) {
    Optional<MountEntry> mount = mountOf(HostPaths.resolve(place));
    if (mount.isPresent() && (!named || mount.get().point().equals(HostPaths.resolve(place)))) {
      return VaultFolder.existing(Path.of(mount.get().source()));
    }
    Path path = HostPaths.resolvePlain(place);
    if (!named && !new VaultFolder(path).isVault()) {
      throw notInVault(place.equals(".") ? "the current folder" : place);
    }
    return VaultFolder.existing(path);
  }

  private static VfsException notInVault(String what) {
    return new VfsException(
        Reason.NOT_FOUND, what + " is not in a mounted vault; go into one, or pass --vault VAULT");
  }
}
