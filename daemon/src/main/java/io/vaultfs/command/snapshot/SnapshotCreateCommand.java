package io.vaultfs.command.snapshot;

import io.vaultfs.command.Context;
import io.vaultfs.history.Snapshot;
import picocli.CommandLine.Command;

/** {@code vaultfs snapshot create}. */
@Command(
    description = "Keeps the whole tree as it is now, under a name.",
    footer = "  vaultfs snapshot create before-upgrade")
final class SnapshotCreateCommand extends NamedSnapshotCommand {
  @Override
  protected int run(Context context) {
    Snapshot snapshot = context.history().snapshots().create(name);
    return report(
        context.terminal(), SnapshotEntry.of(snapshot), "Created the snapshot '" + name + "'.");
  }
}
