package io.vaultfs.cluster;

import io.vaultfs.content.Content;
import io.vaultfs.store.Key;
import java.util.stream.Stream;

/** A part of the open vault that has to know what the other hosts do, or answer to them. */
interface Participant {
  /** Told before anything is read of the commit, and must be quick. */
  default void changedElsewhere(RemoteChange change) {}

  /** The bytes that it keeps to itself until {@link #commitBuffered}. */
  default long bufferedBytes() {
    return 0;
  }

  default void commitBuffered() {}

  /** See {@link OpenFilesReport}. */
  default Stream<Key> inodesInUse() {
    return Stream.empty();
  }

  default Stream<Content> contentsInUse() {
    return Stream.empty();
  }

  /** Told between transactions, and before anything is done under the new lease. */
  default void leaseReplaced(long lease) {}

  /** Told whether some host is collecting: before each answer to a poll, and when that is over. */
  default void collecting(boolean on) {}
}
