package io.vaultfs.source;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.Content;
import io.vaultfs.content.ContentStore;
import java.nio.ByteBuffer;
import java.security.MessageDigest;

/** The hash that a manifest has of a file: its data, with the offset of each part after a hole. */
final class DataHash {
  private static final int BLOCK_BYTES = 1 << 20;

  private final MessageDigest digest = Hash.newDigest();
  private long end;

  /** Of a file in the vault. {@code onBlock} may throw to end it. */
  static Hash of(ContentStore contents, Content content, Runnable onBlock) {
    DataHash hash = new DataHash();
    ByteBuffer block = ByteBuffer.allocate((int) Math.min(BLOCK_BYTES, content.size()));
    long at = contents.seek(content, 0, true);
    while (at < content.size()) {
      long hole = contents.seek(content, at, false);
      while (at < hole) {
        onBlock.run();
        block.clear().limit((int) Math.min(block.capacity(), hole - at));
        int count = contents.read(content, at, block);
        hash.add(at, block.array(), count);
        at += count;
      }
      at = at < content.size() ? contents.seek(content, at, true) : at;
    }
    return hash.finish();
  }

  void add(long offset, byte[] bytes, int count) {
    if (offset != end) {
      digest.update(ByteBuffer.allocate(Long.BYTES).putLong(offset).flip());
    }
    digest.update(bytes, 0, count);
    end = offset + count;
  }

  /** Call it once. */
  Hash finish() {
    return Hash.finish(digest);
  }
}
