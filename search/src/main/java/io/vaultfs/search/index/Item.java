package io.vaultfs.search.index;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.Content;
import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.feed.FileRecord;
import io.vaultfs.fs.Name;

/**
 * What the index has a document for: a name with a content. No folder is part of it, so moving or
 * copying a tree indexes nothing, and a version keeps the document that it had as the live file.
 */
record Item(Name name, Content content) {
  static Item of(Name name, FileRecord file) {
    return new Item(name, file.content().stored());
  }

  /** The number of its document. Two of a million items share one in one vault of 20 million. */
  long number() {
    return Hash.digest(contentKey(), name.bytes()).first() >>> 1;
  }

  /** What the cache of embeddings knows a content by. */
  static long contentNumber(Content content) {
    return Hash.digest(ChangeFeed.keyOf(content)).first();
  }

  byte[] contentKey() {
    return ChangeFeed.keyOf(content);
  }
}
