package io.vaultfs.command.safety;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.command.Terminal;
import io.vaultfs.vault.Adoption;
import io.vaultfs.vault.VaultCopier;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code vaultfs adopt}. */
@Command(
    description = "Makes a backup a vault of its own, or gives a copy of a vault its bucket.",
    footer = "  vaultfs adopt ~/restored-vault")
final class AdoptCommand extends PlaceCommand {
  @Mixin private Confirmation confirmation;

  @Override
  protected Needs needs() {
    return super.needs().writing(!confirmation.isDryRun());
  }

  @Override
  protected int run(Context context) {
    VaultCopier copier = context.vault().copier();
    Path folder = context.vault().folder().path();
    Adoption plan = copier.adopt(true);
    Result result = new Result(folder, plan.backup(), plan.bucket(), confirmation.isDryRun());
    if (!plan.backup() && !plan.bucket()) {
      return say(context, result, folder + " is a vault of its own already.");
    }
    String effect =
        plan.backup()
            ? "make "
                + folder
                + " a vault whose history is pruned, and which 'backup' no longer updates"
            : takeover(context);
    if (confirmation.isDryRun()) {
      return say(context, result, "This would " + effect + ".");
    }
    confirmation.require(context.terminal(), effect);
    copier.adopt(false);
    return say(context, result, folder + " is now a vault of its own.");
  }

  /** The other copy may have collected packs that this one needs, which the user should know. */
  private static String takeover(Context context) {
    int faults = context.vault().checker().check(false, context.progress()).findings().size();
    return "take the bucket from every other copy of this vault, and let collection delete what only they need"
        + (faults == 0
            ? ""
            : ", although fsck finds " + Terminal.count(faults, "fault") + " in this one");
  }

  private int say(Context context, Result result, String line) {
    return report(context.terminal(), result, line);
  }

  record Result(Path vault, boolean backup, boolean bucket, boolean dryRun) {}
}
