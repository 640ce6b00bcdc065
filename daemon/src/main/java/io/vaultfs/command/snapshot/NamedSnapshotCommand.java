package io.vaultfs.command.snapshot;

import io.vaultfs.command.VaultCommand;
import picocli.CommandLine.Parameters;

/** A command that changes something about one snapshot. */
abstract class NamedSnapshotCommand extends VaultCommand {
  @Parameters(paramLabel = "NAME", description = "The snapshot's name.")
  String name;

  @Override
  protected final boolean writes() {
    return true;
  }
}
