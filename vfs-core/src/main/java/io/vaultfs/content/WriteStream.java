package io.vaultfs.content;

import io.vaultfs.store.WriteAccount;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One writer's row of writes, each starting where the last ended. Used within transactions only.
 */
final class WriteStream {
  /**
   * What a patch counts as. It keeps the patches of one commit few enough to copy on each write.
   */
  static final int PATCH_BYTES = 2048;

  /**
   * A short stream waits for its commit. A long one is handed to the workers in steps of this size,
   * and counts towards their backlog instead of the batch.
   */
  private static final int STEP_BYTES = 1 << 20;

  /** A buffer remembers each of its chunks, so a fresh one takes over at this length. */
  private static final long MAX_BUFFER_BYTES = 256L << 20;

  private final Supplier<AppendBuffer> newBuffer;
  private final Workers workers;
  private AppendBuffer buffer;

  /** Where in the file the buffer starts. */
  private long offset;

  private long handedOverTo;
  private @Nullable PendingContent last;

  WriteStream(Supplier<AppendBuffer> newBuffer, Workers workers, long offset) {
    this.newBuffer = newBuffer;
    this.workers = workers;
    this.buffer = newBuffer.get();
    this.offset = offset;
  }

  /** Whether a write follows the last one, with no other change to the file between them. */
  boolean continuesAt(Content content, long writeOffset) {
    return last != null && writeOffset == offset + buffer.length() && last.is(content);
  }

  /** Appends the bytes and patches them in, together with the provisional tail before them. */
  Edits append(WriteAccount account, Edits edits, byte[] bytes) {
    last = null;
    if (buffer.length() >= MAX_BUFFER_BYTES) {
      startNextBuffer();
    }
    long counted = Math.max(0, Math.min(bytes.length, STEP_BYTES - buffer.freshBytes()));
    account.hold(counted + (buffer.length() == 0 ? PATCH_BYTES : 0));
    buffer.append(bytes);
    long length = buffer.length();
    if (length - handedOverTo >= STEP_BYTES) {
      workers.execute(buffer::storeWholeChunks, length - handedOverTo);
      handedOverTo = length;
    }
    long from = buffer.settledTo();
    return edits.patched(offset + from, offset + length, buffer, from);
  }

  private void startNextBuffer() {
    byte[] tail = buffer.copyTail();
    offset += buffer.length() - tail.length;
    buffer = newBuffer.get();
    buffer.append(tail);
    handedOverTo = 0;
  }

  void produced(PendingContent pending) {
    last = pending;
    pending.madeBy(this);
  }
}
