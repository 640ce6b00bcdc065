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
import java.security.MessageDigest;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A file's data on its way in. It becomes the content of a file in one transaction, so no reader
 * and no crash sees a part of it. What is large waits in a file with no name.
 */
final class Intake implements AutoCloseable {
  private static final int MAX_HELD_BYTES = 1 << 20;

  private final LiveTree live;
  private final MessageDigest digest = Hash.newDigest();
  private final long size;
  private byte[] held = {};
  private @Nullable OpenFile nameless;
  private long end;

  private Intake(LiveTree live, long size) {
    this.live = live;
    this.size = size;
  }

  /** {@code onBytes} may throw to end it. With {@code keep} false, the data is only hashed. */
  static Intake read(
      LiveTree live, SourceReader reader, SourceEntry file, boolean keep, LongConsumer onBytes) {
    Intake intake = new Intake(live, file.size());
    try {
      reader.read(
          file,
          (offset, bytes) -> {
            onBytes.accept(bytes.length);
            intake.hash(offset, bytes);
            if (keep) {
              intake.keep(offset, bytes);
            }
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

  private void hash(long offset, byte[] bytes) {
    if (offset != end) {
      digest.update(ByteBuffer.allocate(Long.BYTES).putLong(offset).flip());
    }
    digest.update(bytes);
    end = offset + bytes.length;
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
    return Hash.read(ByteBuffer.wrap(digest.digest()));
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
