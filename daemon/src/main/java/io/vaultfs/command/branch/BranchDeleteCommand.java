package io.vaultfs.command.branch;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.merge.Merged;
import io.vaultfs.merge.Settlement;
import io.vaultfs.text.Sizes;
import io.vaultfs.vault.Vault;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code vaultfs branch delete}. */
@Command(
    description =
        "Deletes a branch with its history and its part of each snapshot, and frees what only it held.",
    footer = "  vaultfs branch delete experiment")
final class BranchDeleteCommand extends VaultCommand {
  @Parameters(paramLabel = "NAME", description = "A branch that is not mounted.")
  private String name;

  @Mixin private Confirmation confirmation;

  @Override
  protected Needs needs() {
    return super.needs().writing(!confirmation.isDryRun());
  }

  @Override
  protected int run(Context context) {
    Vault vault = context.vault();
    whileUnmounted(context, () -> vault.branches().checkDeletable(name));
    if (confirmation.isNeeded() || confirmation.isDryRun()) {
      long unmerged = unmerged(vault.merge(name, Settlement.THEIRS, true, context.progress()));
      String plan =
          "delete the branch '" + name + "', with " + Terminal.count(unmerged, "unmerged change");
      if (confirmation.isDryRun()) {
        return report(context.terminal(), new Result(name, 0), "Would " + plan + ".");
      }
      confirmation.require(context.terminal(), plan);
    }
    whileUnmounted(context, () -> vault.branches().delete(name));
    long freed = vault.maintenance().freeDeletedBranches(context.progress()).freedBytes();
    return report(
        context.terminal(),
        new Result(name, freed),
        "Deleted the branch '" + name + "', and freed " + Sizes.format(freed) + ".");
  }

  /** A conflict counts even where settling it would change nothing in the parent. */
  private static long unmerged(Merged plan) {
    return plan.changes().size()
        + plan.conflicts().stream()
            .filter(
                conflict ->
                    plan.changes().stream()
                        .noneMatch(change -> change.path().startsWith(conflict.path())))
            .count();
  }

  private BranchRecord whileUnmounted(Context context, Supplier<BranchRecord> work) {
    return context.daemon().map(daemon -> daemon.whileUnmounted(name, work)).orElseGet(work);
  }

  record Result(String name, long freedBytes) {}
}
