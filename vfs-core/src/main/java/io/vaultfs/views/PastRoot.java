package io.vaultfs.views;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.store.Commit;
import io.vaultfs.tree.Inode;

/**
 * The root of the tree of a commit, under one name. What is below it is served by that tree, not by
 * nodes. Two names for one commit are two nodes, since a directory can be in one place only.
 */
record PastRoot(Node parent, Name name, Commit commit) implements Node {
  @Override
  public Inode inode(ViewContext context) {
    Inode root = context.live.asOf(commit).find(Ino.ROOT);
    if (root == null) {
      throw Node.gone();
    }
    return root;
  }
}
