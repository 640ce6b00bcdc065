package io.vaultfs.content;

import io.vaultfs.store.Storable;

/** The bytes of a file at one moment. Immutable, and read through {@link ContentStore}. */
public sealed interface Content extends Storable permits Extent, PendingContent {
  long size();

  /** The size less the holes. */
  long dataBytes();

  /** The root of the stored form. Stores whatever is still in memory, which takes time. */
  @Override
  Extent stored();

  /**
   * What {@link #stored} still has to do, as a weight for the batch. Each version of a file builds
   * a tree of all the edits since the last commit, so a batch must not gather too many of both.
   */
  default long storingCost() {
    return 0;
  }
}
