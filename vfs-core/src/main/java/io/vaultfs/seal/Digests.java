package io.vaultfs.seal;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.ContentStore;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.ByteText;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Inode;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/** Hashes what an inode holds from its bytes alone, however they are chunked. For one use. */
final class Digests {
  private static final int BLOCK_BYTES = 1 << 20;
  private static final byte[] ZEROS = new byte[BLOCK_BYTES];

  private final ContentStore contents;
  private final Runnable onBlock;
  private final Map<Extent, Hash> known = new HashMap<>();
  private final ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);

  Digests(ContentStore contents, Progress progress) {
    this.contents = contents;
    this.onBlock = progress.counter("hashing");
  }

  /** Times and inode numbers are left out, so that a faithful copy has the same digest. */
  static Hash attributes(Inode inode) {
    MessageDigest digest = Hash.newDigest();
    Access access = inode.access();
    digest.update(
        ByteBuffer.allocate(20)
            .putInt(inode.type().bits() | access.mode())
            .putInt(access.uid())
            .putInt(access.gid())
            .putLong(inode.special().device())
            .flip());
    digest.update(Hash.digest(ByteText.encode(inode.special().target())).bytes());
    inode.xattrs().names().stream()
        .sorted(Comparator.comparing(ByteText::encode, Arrays::compareUnsigned))
        .forEach(
            name -> {
              digest.update(Hash.digest(ByteText.encode(name)).bytes());
              digest.update(Hash.digest(inode.xattrs().get(name).orElseThrow()).bytes());
            });
    return Hash.finish(digest);
  }

  /** Of anything but a folder. */
  Hash of(Inode inode) {
    return Hash.digest(
        new byte[] {'f'},
        attributes(inode).bytes(),
        known.computeIfAbsent(inode.content().stored(), this::of).bytes());
  }

  /**
   * Blocks of zeros are left out, so holes cost nothing and equal the zeros that they stand for.
   */
  private Hash of(Extent content) {
    MessageDigest digest = Hash.newDigest();
    digest.update(ByteBuffer.allocate(Long.BYTES).putLong(content.size()).flip());
    long at = 0;
    while (at < content.size() && contents.seek(content, at, true) < content.size()) {
      onBlock.run();
      at = contents.seek(content, at, true) / BLOCK_BYTES * BLOCK_BYTES;
      int count = contents.read(content, at, block.clear());
      if (!Arrays.equals(block.array(), 0, count, ZEROS, 0, count)) {
        digest.update(ByteBuffer.allocate(Long.BYTES).putLong(at).flip());
        digest.update(block.flip());
      }
      at += BLOCK_BYTES;
    }
    return Hash.finish(digest);
  }
}
