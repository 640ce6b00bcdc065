package io.vaultfs.content;

import io.vaultfs.store.Tab;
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

  /** A run remembers each of its chunks, so a fresh one takes over at this length. */
  private static final long MAX_RUN_BYTES = 256L << 20;

  private final Supplier<Run> newRun;
  private final Workers workers;
  private Run run;

  /** Where in the file the run starts. */
  private long offset;

  private long handedOverTo;
  private @Nullable Draft last;

  WriteStream(Supplier<Run> newRun, Workers workers, long offset) {
    this.newRun = newRun;
    this.workers = workers;
    this.run = newRun.get();
    this.offset = offset;
  }

  /** Whether a write follows the last one, with no other change to the file between them. */
  boolean continuesAt(Content content, long writeOffset) {
    return last != null && writeOffset == offset + run.length() && last.is(content);
  }

  /** Appends the bytes and patches them in, together with the provisional tail before them. */
  Edits append(Tab tab, Edits edits, byte[] bytes) {
    last = null;
    if (run.length() >= MAX_RUN_BYTES) {
      startNextRun();
    }
    long counted = Math.max(0, Math.min(bytes.length, STEP_BYTES - run.freshBytes()));
    tab.hold(counted + (run.length() == 0 ? PATCH_BYTES : 0));
    run.append(bytes);
    long length = run.length();
    if (length - handedOverTo >= STEP_BYTES) {
      workers.execute(run::storeWholeChunks, length - handedOverTo);
      handedOverTo = length;
    }
    long from = run.settledTo();
    return edits.patched(offset + from, offset + length, run, from);
  }

  private void startNextRun() {
    byte[] tail = run.copyTail();
    offset += run.length() - tail.length;
    run = newRun.get();
    run.append(tail);
    handedOverTo = 0;
  }

  void produced(Draft draft) {
    last = draft;
    draft.madeBy(this);
  }
}
