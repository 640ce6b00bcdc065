package io.vaultfs.command.branch;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Branches;
import io.vaultfs.history.History;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs branch create}. */
@Command(
    description = "Forks the tree as it is now. It takes no time and no space.",
    footer = "  vaultfs branch create experiment")
final class BranchCreateCommand extends VaultCommand {
  @Parameters(paramLabel = "NAME", description = "The branch's name.")
  private String name;

  @Option(
      names = "--from",
      paramLabel = "NAME",
      description = "A snapshot or another branch to fork instead.")
  private @Nullable String from;

  @Override
  protected Needs needs() {
    return super.needs().writing(true);
  }

  @Override
  protected int run(Context context) {
    History history = context.history();
    Branches branches = history.branches();
    String origin = from;
    if (origin != null
        && history.namesBranch(origin)
        && hasBranchOption()
        && branches.open(origin).branchId() != history.branchId()) {
      throw new UsageException("--from and --branch name different branches to fork; give one");
    }
    BranchRecord made =
        origin != null && history.namesBranch(origin)
            ? branches.create(name, branches.open(origin), null)
            : branches.create(name, history, origin);
    return report(
        context.terminal(),
        BranchEntry.of(made, context),
        "Created the branch '" + name + "'; 'vaultfs mount --branch' shows it.");
  }
}
