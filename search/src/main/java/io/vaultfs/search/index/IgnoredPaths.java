package io.vaultfs.search.index;

import io.vaultfs.fs.SubtreeFilter;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.text.NamePatterns;

/** Tells what is left out of the index, at little cost for any depth. For one thread. */
final class IgnoredPaths {
  private final NamePatterns patterns;
  private final SubtreeFilter folders;

  IgnoredPaths(NamePatterns patterns) {
    this.patterns = patterns;
    this.folders = new SubtreeFilter(patterns::matchesFolder);
  }

  boolean covers(VaultPath path, boolean isFolder) {
    return (isFolder || path.isRoot())
        ? folders.covers(path)
        : patterns.matchesFile(path.name()) || folders.covers(path.parent());
  }
}
