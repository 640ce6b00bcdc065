package io.vaultfs.command.snapshot;

import io.vaultfs.command.Context;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.FileType;
import io.vaultfs.history.Difference;
import io.vaultfs.history.History;
import io.vaultfs.history.When;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs snapshot diff}. */
@Command(
    description = "Lists what changed from one snapshot or branch to another, or to now.",
    footer = "  vaultfs snapshot diff before-upgrade")
public final class SnapshotDiffCommand extends VaultCommand {
  @Parameters(index = "0", paramLabel = "A", description = "A snapshot, a branch, or main.")
  private String from;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "B",
      description = "Default: the live tree.")
  private @Nullable String to;

  @Override
  protected int run(Context context) {
    History history = context.history();
    String other = to;
    if (hasBranchOption()
        && other != null
        && history.namesBranch(from)
        && history.namesBranch(other)) {
      throw new UsageException("A and B are branches already; leave out --branch");
    }
    List<Difference> differences =
        branchOf(history, from)
            .diff(
                stateOf(history, from),
                other == null ? history : branchOf(history, other),
                other == null ? null : stateOf(history, other));
    return report(context.terminal(), differences, () -> print(differences, context.terminal()));
  }

  private static History branchOf(History history, String name) {
    return history.namesBranch(name) ? history.branches().open(name) : history;
  }

  private static When.@Nullable AsOf stateOf(History history, String name) {
    return history.namesBranch(name) ? null : history.snapshot(name);
  }

  public static void print(List<Difference> differences, Terminal terminal) {
    terminal.table(differences.stream().map(SnapshotDiffCommand::row).toList());
  }

  private static List<String> row(Difference each) {
    String slash = each.type() == FileType.DIRECTORY && !each.path().isRoot() ? "/" : "";
    String origin = each.from() == null ? "" : each.from() + slash + " -> ";
    return List.of(each.kind().name().toLowerCase(Locale.ROOT), origin + each.path() + slash);
  }
}
