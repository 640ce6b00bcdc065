package io.vaultfs.command.snapshot;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Snapshot;
import picocli.CommandLine.Parameters;

/** A command that changes something about one snapshot. */
abstract class NamedSnapshotCommand extends VaultCommand {
  @Parameters(paramLabel = "NAME", description = "The snapshot's name.")
  String name;

  @Override
  protected Needs needs() {
    return super.needs().writing(true);
  }

  /** While a question stands, the name can come to mean another snapshot. */
  final void checkUnchanged(Context context, Snapshot meant) {
    if (!context.history().snapshots().get(name).equals(meant)) {
      throw new VfsException(
          Reason.BUSY, "'" + name + "' was made again meanwhile; run the command again");
    }
  }
}
