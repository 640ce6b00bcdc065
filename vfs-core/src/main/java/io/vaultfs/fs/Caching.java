package io.vaultfs.fs;

/** How long a caller may remember what it learnt of an inode: attributes, entries and data. */
public enum Caching {
  /** Until it changes them itself or a {@link ChangeListener} says otherwise. */
  UNTIL_TOLD,
  /** For about a second. */
  BRIEFLY,
  NEVER,

  /** For about a second, but the name of a file, or a vacant one, is looked up for each use. */
  SHARED
}
