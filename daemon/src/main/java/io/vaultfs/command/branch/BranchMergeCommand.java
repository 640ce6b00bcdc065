package io.vaultfs.command.branch;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.command.snapshot.SnapshotDiffCommand;
import io.vaultfs.merge.Merged;
import io.vaultfs.merge.Settlement;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs branch merge}. */
@Command(
    description = {
      "Brings a branch's changes into the tree that it was made from, in one commit.",
      "On a conflict it changes nothing, lists the paths and exits with 1."
    },
    footer = "  vaultfs branch merge experiment --keep-both")
final class BranchMergeCommand extends VaultCommand {
  @Parameters(paramLabel = "NAME", description = "A branch.")
  private String name;

  @Option(names = "--ours", description = "In a conflict, the tree that is merged into wins.")
  private boolean ours;

  @Option(names = "--theirs", description = "In a conflict, the branch wins.")
  private boolean theirs;

  @Option(
      names = "--keep-both",
      description = "In a conflict, the branch's file gets another name.")
  private boolean keepBoth;

  // What a merge replaces stays in the history, so it has no need to ask.
  @Mixin private Confirmation confirmation;

  @Override
  protected Needs needs() {
    return super.needs().writing(!confirmation.isDryRun());
  }

  @Override
  protected void checkUsage() {
    settlement();
  }

  private Settlement settlement() {
    if (Stream.of(ours, theirs, keepBoth).filter(given -> given).count() > 1) {
      throw new UsageException("give only one of --ours, --theirs and --keep-both");
    }
    return ours
        ? Settlement.OURS
        : theirs ? Settlement.THEIRS : keepBoth ? Settlement.KEEP_BOTH : Settlement.NONE;
  }

  @Override
  protected int run(Context context) {
    Merged merged =
        context.vault().merge(name, settlement(), confirmation.isDryRun(), context.progress());
    boolean blocked = settlement() == Settlement.NONE && !merged.conflicts().isEmpty();
    report(context.terminal(), merged, () -> print(merged, blocked, context.terminal()));
    if (blocked) {
      context
          .terminal()
          .error(
              Terminal.count(merged.conflicts().size(), "conflict")
                  + ", so nothing was merged; pass --ours, --theirs or --keep-both");
    }
    return blocked ? 1 : 0;
  }

  private static void print(Merged merged, boolean blocked, Terminal terminal) {
    SnapshotDiffCommand.print(merged.changes(), terminal);
    terminal.table(
        merged.conflicts().stream()
            .map(
                each ->
                    List.of(
                        blocked ? "conflict" : "settled",
                        each.kind().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                        each.path().toString()))
            .toList());
    if (!blocked) {
      terminal.line(
          (merged.applied() ? "Merged '" : "Would merge '")
              + merged.branch()
              + "' into "
              + merged.into()
              + ": "
              + Terminal.count(merged.changes().size(), "change")
              + ".");
    }
    if (merged.snapshot() != null) {
      terminal.line("The snapshot '" + merged.snapshot() + "' keeps what was replaced.");
    }
  }
}
