package io.vaultfs.desktop;

import java.nio.file.Path;
import java.util.List;

/** A right-click action. The verb is what {@code vaultfs-action} knows it by. */
record MenuItem(String verb, String label, String icon) {
  static final List<MenuItem> ALL =
      List.of(
          new MenuItem("versions", "Previous Versions", "document-open-recent"),
          new MenuItem("restore", "Restore", "edit-undo"),
          new MenuItem("tags", "Edit Tags", "bookmark-new"),
          new MenuItem("search", "Search the Vault", "system-search"));

  /** The command, in a shell's syntax, that the chosen files are to follow. */
  String command(Path script, String manager) {
    return "'" + script.toString().replace("'", "'\\''") + "' " + manager + " " + verb;
  }
}
