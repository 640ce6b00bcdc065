package io.vaultfs.simulation;

/** Paths within a vault, as plain text. */
final class Paths {
  static final String TRASH = "/.Trash-1000";

  private Paths() {}

  static String parent(String path) {
    return path.substring(0, Math.max(1, path.lastIndexOf('/')));
  }

  static String name(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  static String child(String folder, String name) {
    return folder.equals("/") ? "/" + name : folder + "/" + name;
  }

  /** Whether the path is {@code top} or below it. */
  static boolean isWithin(String path, String top) {
    return path.equals(top) || path.startsWith(child(top, ""));
  }

  /** Whether the default of {@code history.ignore} gives it no versions. */
  static boolean isIgnored(String path) {
    return path.endsWith("~") || (path + "/").contains("/.git/");
  }

  /** Whether a user who looks for their work would not look there. */
  static boolean isOutOfSight(String path) {
    return path.endsWith("~") || isWithin(path, TRASH);
  }
}
