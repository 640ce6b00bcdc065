package io.vaultfs.command.snapshot;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.daemon.ServedMount;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Snapshot;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code vaultfs snapshot delete}. */
@Command(
    description = "Deletes a snapshot. What only it kept goes with a later prune.",
    footer = "  vaultfs snapshot delete before-upgrade")
final class SnapshotDeleteCommand extends NamedSnapshotCommand {
  @Mixin private Confirmation confirmation;

  @Override
  protected Needs needs() {
    return super.needs().writing(!confirmation.isDryRun());
  }

  @Override
  protected int run(Context context) {
    Snapshot snapshot = context.history().snapshots().get(name);
    for (ServedMount served : context.daemon().map(Daemon::mounts).orElse(List.of())) {
      if (name.equals(served.request().snapshot())) {
        throw new VfsException(
            Reason.BUSY,
            "'" + name + "' is mounted on " + served.request().point() + "; unmount it first");
      }
    }
    if (context.vault().seals().list().stream().anyMatch(seal -> seal.snapshot().equals(name))) {
      context.terminal().note("It keeps the tree of a seal, which cannot be verified without it.");
    }
    String scope = context.vault().branches().list().isEmpty() ? "" : " from all branches";
    confirmation.require(context.terminal(), "delete the snapshot '" + name + "'" + scope);
    if (!confirmation.isDryRun()) {
      checkUnchanged(context, snapshot);
      context.history().snapshots().delete(name);
    }
    String verb = confirmation.isDryRun() ? "Would delete" : "Deleted";
    return report(
        context.terminal(), SnapshotEntry.of(snapshot), verb + " the snapshot '" + name + "'.");
  }
}
