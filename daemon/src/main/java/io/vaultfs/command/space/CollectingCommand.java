package io.vaultfs.command.space;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.maintenance.Collected;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.support.Progress;
import io.vaultfs.text.Sizes;
import picocli.CommandLine.Mixin;

/** A command that frees only what nothing refers to, and so has no need to ask. */
abstract class CollectingCommand extends PlaceCommand {
  @Mixin private Confirmation confirmation;

  abstract Collected collect(Maintenance maintenance, boolean dryRun, Progress progress);

  @Override
  protected Needs needs() {
    return super.needs().writing(!confirmation.isDryRun());
  }

  @Override
  protected final int run(Context context) {
    boolean dryRun = confirmation.isDryRun();
    Collected collected = collect(context.vault().maintenance(), dryRun, context.progress());
    String summary =
        (dryRun ? "Would free " : "Freed ") + Sizes.format(collected.freedBytes()) + ".";
    return report(context.terminal(), collected, summary);
  }
}
