package io.vaultfs.command.space;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.VaultCommand;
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
public final class PurgeCommand extends VaultCommand {
  @Parameters(paramLabel = "PATH", description = "A path in the mount, deleted or not.")
  private String argument;

  @Mixin private Confirmation confirmation;

  @Override
  protected List<String> paths() {
    return List.of(argument);
  }

  @Override
  protected boolean writes() {
    return !confirmation.isDryRun();
  }

  @Override
  protected int run(Context context) {
    context.requireMainTree("purge");
    Maintenance maintenance = context.vault().maintenance();
    VaultPath path = context.path(argument);
    Terminal terminal = context.terminal();
    context
        .vault()
        .seals()
        .covering(path)
        .forEach(
            seal ->
                terminal.note("Seal " + seal.number() + " covers it, and will no longer verify."));
    if (confirmation.isNeeded()) {
      Purged plan = maintenance.purge(path, true, context.progress());
      confirmation.require(terminal, "remove " + describe(path, plan) + " for ever");
    }
    Purged purged = maintenance.purge(path, confirmation.isDryRun(), context.progress());
    purged
        .survivors()
        .forEach(
            other -> terminal.note(other + " is linked to it or was moved from it, and stays."));
    String verb = confirmation.isDryRun() ? "Would purge " : "Purged ";
    return report(terminal, purged, () -> terminal.line(verb + describe(path, purged) + "."));
  }

  private static String describe(VaultPath path, Purged purged) {
    return path + " with " + Terminal.count(purged.versions(), "version");
  }
}
