package io.vaultfs.command.snapshot;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.fs.Name;
import io.vaultfs.history.Difference;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.When;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code vaultfs snapshot rollback}. */
@Command(
    description = {
      "Makes the whole tree what it was in a snapshot.",
      "It takes a snapshot first, so it can be undone."
    },
    footer = "  vaultfs snapshot rollback before-upgrade")
final class SnapshotRollbackCommand extends NamedSnapshotCommand {
  @Mixin private Confirmation confirmation;

  @Override
  protected Needs needs() {
    return super.needs().writing(!confirmation.isDryRun());
  }

  @Override
  protected int run(Context context) {
    Terminal terminal = context.terminal();
    When.AsOf snapshot = context.history().snapshot(name);
    if (confirmation.isDryRun()) {
      List<Difference> differences = context.history().diff(null, snapshot);
      return report(terminal, differences, () -> SnapshotDiffCommand.print(differences, terminal));
    }
    context.refuseSnapshotMount();
    Snapshot meant = context.history().snapshots().get(name);
    long id = context.history().branchId();
    String branch = context.vault().branches().nameOf(id);
    boolean isMain = context.vault().history().isMain();
    // Nothing is discarded, so a script need not confirm it.
    if (terminal.canAsk()) {
      confirmation.require(
          terminal,
          "set every file"
              + (isMain ? "" : " of '" + branch + "'")
              + " back to "
              + context.format(snapshot.moment().time()));
    }
    checkUnchanged(context, meant);
    Snapshot undo = context.vault().restorer().rollBack(name, context.zone(), context.progress());
    return report(
        terminal,
        new Result(name, undo.name()),
        "Rolled back to '"
            + name
            + "'. To undo: vaultfs snapshot rollback "
            + undo.name()
            + (isMain ? "" : " --branch " + branch));
  }

  record Result(String snapshot, Name undo) {}
}
