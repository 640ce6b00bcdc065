package io.vaultfs.command;

import io.vaultfs.control.Locations;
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
 * @param device of the mount that it was found through, or empty
 */
record Target(VaultFolder folder, Map<String, String> paths, String device) {
  /**
   * Finds the vault from a place, else from the path arguments, else from the current folder.
   *
   * @param within whether the paths are within the vault already
   */
  static Target find(
      @Nullable String place, boolean within, List<String> arguments, boolean followsLinks) {
    Map<String, String> paths = new HashMap<>();
    Target found = place == null ? null : vaultAt(place, within);
    for (String argument : arguments) {
      if (within) {
        paths.put(argument, VaultPath.parse(argument).toString());
        continue;
      }
      String path = HostPaths.resolveFolderOf(argument);
      // The last name is always followed if it is a link from outside into a mount.
      path = !followsLinks && mountOf(path).isPresent() ? path : HostPaths.resolve(argument);
      MountEntry mount = mountOf(path).orElseThrow(() -> notInVault(argument));
      if (found != null && !found.device.equals(mount.device())) {
        throw new UsageException("the paths are in different vaults or mounts; name paths of one");
      }
      found = found != null ? found : of(mount);
      paths.put(argument, mount.inVault(path).toString());
    }
    found = found != null ? found : vaultAt(".", false);
    return new Target(found.folder, paths, found.device);
  }

  /** A vault that is known already, with paths that are within it. */
  static Target within(VaultFolder folder, List<String> arguments) {
    Map<String, String> paths = new HashMap<>();
    arguments.forEach(argument -> paths.put(argument, VaultPath.parse(argument).toString()));
    return new Target(folder, paths, "");
  }

  /** Refuses a second word for the vault that names another. */
  void checkSameVault(String other) {
    if (!vaultAt(other, true).folder.path().equals(folder.path())) {
      throw new UsageException("--vault names another vault than " + folder.path() + "; name one");
    }
  }

  /**
   * Adds where the command's place and its paths on the host lead.
   *
   * @param named whether {@code --vault} is given, in which case a place must agree with it
   */
  Locations locate(Needs needs, boolean named) {
    String place = needs.place;
    if (place == null || (named && place.equals("/"))) {
      return new Locations(paths, hostPaths(needs), device, "/");
    }
    String path = HostPaths.resolve(place);
    Optional<MountEntry> mount = mountOf(path);
    String source = mount.map(MountEntry::source).orElse(path);
    if (named && !source.equals(folder.path().toString())) {
      throw new UsageException(
          "PATH only says which vault is meant, and "
              + place
              + " is not that of --vault; give one");
    }
    String inVault = mount.isEmpty() ? "/" : mount.get().inVault(path).toString();
    return new Locations(
        paths, hostPaths(needs), mount.isEmpty() ? device : mount.get().device(), inVault);
  }

  private static Target of(MountEntry mount) {
    return new Target(VaultFolder.existing(Path.of(mount.source())), Map.of(), mount.device());
  }

  /** They must be outside the vault. */
  private Map<String, String> hostPaths(Needs needs) {
    Map<String, String> all = new HashMap<>();
    needs.hostPaths.forEach(
        (name, argument) -> {
          Path path = HostPaths.resolvePlain(argument.get());
          boolean inMount =
              mountOf(path.toString())
                  .filter(mount -> folder.path().equals(Path.of(mount.source())))
                  .isPresent();
          if (inMount || path.startsWith(folder.path())) {
            throw new VfsException(
                Reason.INVALID, path + " is in the vault; the " + name + " must be apart from it");
          }
          all.put(name, path.toString());
        });
    return all;
  }

  static Optional<MountEntry> mountOf(String path) {
    return MountEntry.containing(path).filter(MountEntry::isVault);
  }

  private static Target vaultAt(String place, boolean named) {
    Optional<MountEntry> mount = mountOf(HostPaths.resolve(place));
    if (mount.isPresent() && (!named || mount.get().point().equals(HostPaths.resolve(place)))) {
      return of(mount.get());
    }
    Path path = HostPaths.resolvePlain(place);
    if (!named && !new VaultFolder(path).isVault()) {
      throw notInVault(place.equals(".") ? "the current folder" : place);
    }
    return new Target(VaultFolder.existing(path), Map.of(), "");
  }

  private static VfsException notInVault(String what) {
    return new VfsException(
        Reason.NOT_FOUND, what + " is not in a mounted vault; go into one, or pass --vault VAULT");
  }
}
