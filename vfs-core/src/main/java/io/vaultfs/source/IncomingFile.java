package io.vaultfs.source;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.Content;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.tree.CoreServices;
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
final class IncomingFile implements AutoCloseable {
  private static final int MAX_HELD_BYTES = 1 << 20;

  private final CoreServices core;
  private final LiveTree live;
  private final DataHash hash = new DataHash();
  private final long size;
  private byte[] held = {};
  private @Nullable OpenFile nameless;

  private IncomingFile(CoreServices core, LiveTree live, long size) {
    this.core = core;
    this.live = live;
    this.size = size;
  }

  /** {@code onBytes} may throw to end it. */
  static IncomingFile read(
      CoreServices core,
      LiveTree live,
      SourceReader reader,
      SourceEntry file,
      LongConsumer onBytes) {
    IncomingFile incoming = new IncomingFile(core, live, file.size());
    try {
      reader.read(
          file,
          (offset, bytes) -> {
            onBytes.accept(bytes.length);
            incoming.hash.add(offset, bytes, bytes.length);
            incoming.keep(offset, bytes);
          });
      if (incoming.nameless != null) {
        incoming.nameless.extend(file.size());
        incoming.nameless.flush();
        live.present().inode(incoming.nameless.ino()).content().stored();
      }
      return incoming;
    } catch (RuntimeException e) {
      incoming.close();
      throw e;
    }
  }

  private void keep(long offset, byte[] bytes) {
    if (bytes.length == size && size <= MAX_HELD_BYTES) {
      core.space().require(size);
      core.contents().awaitRoom();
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
        : core.contents().write(tree.transaction(), this, Extent.Hole.EMPTY, 0, held);
  }

  @Override
  public void close() {
    core.contents().endWrites(this);
    if (nameless != null) {
      nameless.close();
    }
  }
}
