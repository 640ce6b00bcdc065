package io.vaultfs.source;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.Content;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.LiveVfs;
import io.vaultfs.tree.TreeEditor;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A file's data on its way in. It becomes the content of a file in one transaction, so no reader
 * and no crash sees a part of it. What is large waits in a file with no name.
 */
final class Intake implements AutoCloseable {
  private static final int MAX_HELD_BYTES = 1 << 20;

  private final LiveTree live;
  private final DataHash hash = new DataHash();
  private final long size;
  private byte[] held = {};
  private @Nullable OpenFile nameless;

  private Intake(LiveTree live, long size) {
    this.live = live;
    this.size = size;
  }

  /** {@code onBytes} may throw to end it. */
  static Intake read(LiveTree live, SourceReader reader, SourceEntry file, LongConsumer onBytes) {
    Intake intake = new Intake(live, file.size());
    try {
      reader.read(
          file,
          (offset, bytes) -> {
            onBytes.accept(bytes.length);
            intake.hash.add(offset, bytes, bytes.length);
            intake.keep(offset, bytes);
          });
      if (intake.nameless != null) {
        intake.nameless.extend(file.size());
        intake.nameless.flush();
        live.present().inode(intake.nameless.ino()).content().stored();
      }
      return intake;
    } catch (RuntimeException e) {
      intake.close();
      throw e;
    }
  }

  private void keep(long offset, byte[] bytes) {
    if (bytes.length == size && size <= MAX_HELD_BYTES) {
      live.space().require(size);
      live.contents().awaitRoom();
      held = bytes;
    } else {
      nameless = nameless != null ? nameless : new LiveVfs(live).openNameless();
      nameless.write(offset, ByteBuffer.wrap(bytes));
    }
  }

  /** Call it once. */
  Hash hash() {
    return hash.finish();
  }

  Content content(TreeEditor tree) {
    if (nameless != null) {
      return tree.inode(nameless.ino()).content();
    }
    return held.length == 0
        ? new Extent.Hole(size)
        : live.contents().write(tree.transaction(), this, Extent.Hole.EMPTY, 0, held);
  }

  @Override
  public void close() {
    live.contents().endWrites(this);
    if (nameless != null) {
      nameless.close();
    }
  }
}
