package io.vaultfs.tree;

/** Follows the changes of one branch. */
public interface TreeListener {
  /** Called within the transaction, which it may add to. */
  void changed(TreeEditor tree, TreeChange change);

  /** Does slow work for a coming {@link TreeChange.Saved} while no lock is held. */
  default void prepareSave(Tree tree, Inode file) {}

  /** Another host has moved or deleted something. Any thread may call it. */
  default void rearranged() {}
}
