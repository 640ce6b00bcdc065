package io.vaultfs.maintenance;

/** What pruning dropped: past states of the tree, versions, and deleted files. */
public record Pruned(long states, long versions, long deletedFiles) {
  public boolean isNothing() {
    return states + versions + deletedFiles == 0;
  }
}
