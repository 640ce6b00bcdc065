package io.vaultfs.merge;

/** How conflicts are settled. "Ours" is the tree that is merged into, and "theirs" the branch. */
public enum Settlement {
  /** They are not: a merge with one changes nothing. */
  NONE,
  OURS,
  THEIRS,
  /** Nothing is lost: theirs gets another name, and what one side changed is not deleted. */
  KEEP_BOTH
}
