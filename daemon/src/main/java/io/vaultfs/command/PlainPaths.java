package io.vaultfs.command;

import io.vaultfs.host.HostPaths;
import io.vaultfs.vault.VaultFolder;
import java.util.List;

/** Refuses a path that could be taken for another, for a command that cannot be undone. */
final class PlainPaths {
  private PlainPaths() {}

  /** {@code within} says that the path is within the vault, as with {@code --vault}. */
  static void check(String path, boolean within, VaultFolder folder) {
    String trimmed = path.replaceFirst("(?<=.)/+$", "");
    List<String> names = List.of(trimmed.split("/", -1));
    if (names.get(names.size() - 1).matches("\\.\\.?")) {
      throw new UsageException("'" + path + "' ends in a dot; give the folder's own name");
    }
    // After a link or a deleted folder, ".." leads elsewhere than its spelling says.
    int up = names.lastIndexOf("..");
    if (up >= 0 && (within || !names.subList(0, up).stream().allMatch(PlainPaths::isDots))) {
      throw new UsageException("'" + path + "' goes up with '..'; write the path without it");
    }
    if (within) {
      checkNotMeantFromHere(path, folder);
      return;
    }
    String own = HostPaths.resolveFolderOf(trimmed);
    String followed = HostPaths.resolve(trimmed);
    if (!own.equals(followed) && (!path.equals(trimmed) || Target.mountOf(own).isEmpty())) {
      throw new UsageException(
          "'"
              + path
              + "' leads through a symbolic link to "
              + followed
              + "; name that, or the link");
    }
  }

  private static boolean isDots(String name) {
    return name.equals(".") || name.equals("..");
  }

  private static void checkNotMeantFromHere(String path, VaultFolder folder) {
    if (path.startsWith("/")) {
      return;
    }
    String here = HostPaths.resolve(".");
    boolean isBelowRoot =
        Target.mountOf(here)
            .filter(mount -> mount.source().equals(folder.path().toString()))
            .filter(mount -> !mount.inVault(here).isRoot())
            .isPresent();
    if (isBelowRoot) {
      throw new UsageException(
          "with --vault, '" + path + "' does not start from the current folder; write it from /");
    }
  }
}
