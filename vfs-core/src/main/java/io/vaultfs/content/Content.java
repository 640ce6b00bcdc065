package io.vaultfs.content;

/** The bytes of a file at one moment. Immutable, and read through {@link ContentStore}. */
public sealed interface Content permits Extent, Draft {
  long size();

  /** The size less the holes. */
  long dataBytes();

  /** The root of the stored form. Stores whatever is still in memory, which takes time. */
  Extent stored();

  /** Starts in the background the work of {@link #stored}. */
  default void storeSoon() {}
}
