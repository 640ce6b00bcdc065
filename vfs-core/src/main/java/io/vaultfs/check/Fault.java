package io.vaultfs.check;

/**
 * The kinds of finding, in the order of repair: each can be judged only once the earlier are gone.
 */
public enum Fault {
  /** A record cannot be decoded. */
  DAMAGED_RECORD,
  /** A counter would give a number out twice, or has the wrong count. */
  WRONG_COUNTER,
  /** An entry names an inode that has no record. */
  MISSING_INODE,
  /** Entries and the index of parents disagree, or an entry cannot be where it is. */
  BROKEN_ENTRY,
  /** A file or folder cannot be reached from the root. */
  STRAY,
  LINK_COUNT,
  TAG_INDEX,
  /** A snapshot's state is not kept, or lacks a file. */
  BROKEN_SNAPSHOT,
  /** Content is not in the index of chunks, or not as the index says. */
  UNINDEXED_CONTENT,
  MISSING_PACK,
  TRUNCATED_PACK,
  DAMAGED_CONTENT
}
