package io.vaultfs.store;

import io.vaultfs.spi.StorageCommand;

/** Ties the commits of a {@link SharedStore} to its host's lease. */
public interface Fence {
  /** The predicate that the lease is still held. Fails if the calling work began under another. */
  StorageCommand.Cell held();

  /** A command was refused. It returns if its transaction may be run again. */
  void refused();
}
