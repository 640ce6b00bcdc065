package io.vaultfs.history;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.LiveTree;

/** One branch of an open vault: its present, what records its versions, and its past. */
public record OpenBranch(LiveTree tree, Recorder versions, History history) {
  /** What is at a path and what was. */
  public PathHistory at(VaultPath path) {
    return PathHistory.of(tree.present(), path);
  }
}
