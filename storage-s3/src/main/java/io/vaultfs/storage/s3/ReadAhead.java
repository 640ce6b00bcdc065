package io.vaultfs.storage.s3;

import io.vaultfs.spi.PackId;
import io.vaultfs.support.Cache;
import java.util.Objects;

/**
 * Fetches ahead of a reader that goes in order. The longer it has done so, the more blocks one
 * request brings, since each request costs both ends as much as megabytes of data do.
 */
final class ReadAhead {
  /** A pack of the default size then takes two requests. */
  private static final int MAX_BLOCKS_AT_ONCE = 5;

  private final Downloads downloads;
  private final BlockCache cache;

  /** The blocks that have been read lately, each with how many came before it in a row. */
  private final Cache<Block, Integer> lately = Cache.counting(64);

  ReadAhead(Downloads downloads, BlockCache cache) {
    this.downloads = downloads;
    this.cache = cache;
  }

  void reading(Block block) {
    if (lately.get(block) != null) {
      return;
    }
    int inRow = 1 + Objects.requireNonNullElse(lately.get(before(block)), -1);
    lately.put(block, inRow);
    if (inRow > 0) {
      // What is on its way takes at most half of the cache, or it would push itself out.
      long fitting = (cache.room() - 2) / 6;
      fetchAfter(block, (int) Math.min(fitting, Math.min(inRow, MAX_BLOCKS_AT_ONCE)));
    }
  }

  private void fetchAfter(Block block, int atOnce) {
    Block at = block;
    for (int i = 0; i <= 2 * atOnce && downloads.sizeOf(at.pack()) > 0; i++) {
      at = after(at);
      downloads.begin(at, atOnce);
    }
  }

  /** A large file goes on in the pack with the next number. */
  private Block after(Block block) {
    return block.after(1).start() < downloads.sizeOf(block.pack())
        ? block.after(1)
        : new Block(new PackId(block.pack().value() + 1), 0);
  }

  /** A small pack holds no large file, so the first block after it is its own start. */
  private Block before(Block block) {
    if (block.number() > 0) {
      return block.after(-1);
    }
    PackId earlier = new PackId(block.pack().value() - 1);
    long size = downloads.sizeOf(earlier);
    return size > Block.BYTES ? Block.at(earlier, size - 1) : block;
  }
}
