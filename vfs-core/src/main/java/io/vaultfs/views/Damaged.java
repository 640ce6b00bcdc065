package io.vaultfs.views;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.tree.Inode;

/** A name whose record cannot be read. It is listed, and any use of it fails. */
record Damaged(VaultPath path) implements Node {
  @Override
  public Inode inode(ViewContext context) {
    throw VfsException.damaged("the history of " + path + " is damaged; run 'vaultfs fsck'");
  }
}
