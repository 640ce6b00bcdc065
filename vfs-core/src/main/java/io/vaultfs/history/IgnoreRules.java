package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.support.Cache;
import io.vaultfs.tree.Tree;

/** Tells which names get no versions. Used within transactions only. */
final class IgnoreRules {
  private static final int CACHED_FOLDERS = 4096;

  private final Settings settings;
  private final Cache<Ino, Boolean> ignoredFolders = Cache.counting(CACHED_FOLDERS);

  IgnoreRules(Settings settings) {
    this.settings = settings;
    settings.onChange(this::foldersMoved);
  }

  boolean ignores(Tree tree, Link link) {
    return ignoresName(link.name()) || ignoresFolder(tree, link.directory());
  }

  boolean ignoresName(Name name) {
    return settings.get(Setting.IGNORE).matchesFile(name);
  }

  /** Whether the directory, or one above it, matches a folder pattern. */
  boolean ignoresFolder(Tree tree, Ino directory) {
    Ino at = directory;
    Boolean ignored = ignoredFolders.get(at);
    while (ignored == null) {
      Link link = tree.firstLink(at);
      if (link == null || settings.get(Setting.IGNORE).matchesFolder(link.name())) {
        ignored = link != null;
      } else {
        at = link.directory();
        ignored = ignoredFolders.get(at);
      }
    }
    ignoredFolders.put(directory, ignored);
    return ignored;
  }

  void foldersMoved() {
    ignoredFolders.clear();
  }
}
