package io.vaultfs.command.space;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.maintenance.Purged;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code vaultfs purge}. */
@Command(
    description = {
      "Removes a file or folder from the tree, all history and all snapshots.",
      "The bytes that no other file shares leave the vault. It cannot be undone."
    },
    footer = "  vaultfs purge passwords.txt")
final class PurgeCommand extends VaultCommand {
  @Parameters(paramLabel = "PATH", description = "A path in the mount, deleted or not.")
  private String argument;

  @Mixin private Confirmation confirmation;

  /** The plain answer has the name that is to be gone. */
  @Override
  protected Needs needs() {
    return super.needs()
        .paths(argument)
        .writing(!confirmation.isDryRun())
        .plainPaths()
        .keepingAnswer(wantsJson());
  }

  @Override
  protected int run(Context context) {
    context.refuseSnapshotMount();
    context.requireMainTree("purge");
    VaultPath path = context.path(argument);
    List<FileType> occupants = context.history().typesAt(path);
    if (argument.endsWith("/") && !occupants.isEmpty() && occupants.get(0) != FileType.DIRECTORY) {
      throw new UsageException(path + " is not a folder; leave out the slash");
    }
    Terminal terminal = context.terminal();
    context
        .vault()
        .seals()
        .covering(path)
        .forEach(
            seal ->
                terminal.note("Seal " + seal.number() + " covers it, and will no longer verify."));
    Purged purged;
    if (confirmation.isNeeded()) {
      purged = purgeAsConfirmed(path, context);
    } else {
      purged =
          context.vault().maintenance().purge(path, confirmation.isDryRun(), context.progress());
      noteOtherPaths(purged, context);
    }
    String verb = confirmation.isDryRun() ? "Would purge " : "Purged ";
    return report(
        terminal,
        new Result(
            purged.files(),
            purged.versions(),
            purged.survivors(),
            purged.remains(),
            purged.earlierNames()),
        verb + describe(path, purged) + ".");
  }

  /** Asks again if the path has come to mean more or other files while the question stood. */
  private Purged purgeAsConfirmed(VaultPath path, Context context) {
    Maintenance maintenance = context.vault().maintenance();
    Purged plan = maintenance.purge(path, true, context.progress());
    while (true) {
      noteOtherPaths(plan, context);
      confirmation.require(context.terminal(), "remove " + describe(path, plan) + " for ever");
      Purged agreed = plan;
      plan =
          maintenance.undisturbed(
              () -> {
                Purged now = maintenance.purge(path, true, context.progress());
                if (now.equals(agreed)) {
                  maintenance.purge(path, false, context.progress());
                }
                return now;
              });
      if (plan.equals(agreed)) {
        return plan;
      }
      context.terminal().note(path + " has changed meanwhile.");
    }
  }

  private static void noteOtherPaths(Purged purged, Context context) {
    Terminal terminal = context.terminal();
    for (VaultPath name : purged.earlierNames()) {
      terminal.note(name + " is its earlier name in a snapshot, and goes too.");
    }
    for (VaultPath other : purged.survivors()) {
      terminal.note(
          other
              + (context.history().isLive(other)
                  ? " is linked to it or was moved from it, and stays."
                  : " may hold the same content, and stays in the history; purge it too if it must go."));
    }
    for (VaultPath name : purged.remains()) {
      terminal.note(name + " stays in snapshots and past states, as its file was moved elsewhere.");
    }
  }

  private static String describe(VaultPath path, Purged purged) {
    return path + " with " + Terminal.count(purged.versions(), "version");
  }

  record Result(
      long files,
      long versions,
      List<VaultPath> survivors,
      List<VaultPath> remains,
      List<VaultPath> earlierNames) {}
}
