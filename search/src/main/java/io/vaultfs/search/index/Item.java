package io.vaultfs.search.index;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.Content;
import io.vaultfs.content.Extent;
import io.vaultfs.content.ExtentFormat;
import io.vaultfs.fs.Name;
import io.vaultfs.tree.Inode;

/**
 * What the index has a document for: a name with a content. No folder is part of it, so moving or
 * copying a tree indexes nothing, and a version keeps the document that it had as the live file.
 */
record Item(Name name, Extent content) {
  static Item of(Name name, Inode inode) {
    return new Item(name, inode.content().stored());
  }

  /** The number of its document. Two of a million items share one in one vault of 20 million. */
  long number() {
    return Hash.digest(contentKey(), name.bytes()).first() >>> 1;
  }

  /** What the cache of embeddings knows a content by. */
  static long contentNumber(Content content) {
    return Hash.digest(ExtentFormat.encodeRoot(content)).first();
  }

  byte[] contentKey() {
    return ExtentFormat.encodeRoot(content);
  }
}
