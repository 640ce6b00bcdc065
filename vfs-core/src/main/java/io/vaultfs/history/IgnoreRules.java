package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.SubtreeFilter;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.tree.TreeEditor;

/** Tells which names get no versions. Used within transactions only. */
final class IgnoreRules {
  private final Settings settings;
  private volatile SubtreeFilter ignoredFolders;

  IgnoreRules(Settings settings) {
    this.settings = settings;
    this.ignoredFolders = filterOf(settings);
    settings.onChange(() -> ignoredFolders = filterOf(settings));
  }

  private static SubtreeFilter filterOf(Settings settings) {
    return new SubtreeFilter(name -> settings.get(Setting.IGNORE).matchesFolder(name));
  }

  boolean ignores(TreeEditor tree, Link link) {
    return ignoresName(link.name()) || ignoresFolder(tree, link.directory());
  }

  boolean ignoresName(Name name) {
    return settings.get(Setting.IGNORE).matchesFile(name);
  }

  /** Whether the directory, or one above it, matches a folder pattern. Not if it has no path. */
  boolean ignoresFolder(TreeEditor tree, Ino directory) {
    return tree.folderPath(directory).filter(ignoredFolders::covers).isPresent();
  }
}
