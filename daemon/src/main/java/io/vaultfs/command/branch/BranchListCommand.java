package io.vaultfs.command.branch;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

/** {@code vaultfs branch list}. */
@Command(description = "Lists the branches, oldest first.", footer = "  vaultfs branch list")
final class BranchListCommand extends PlaceCommand {
  @Override
  protected int run(Context context) {
    List<BranchEntry> entries =
        context.vault().branches().list().stream()
            .map(branch -> BranchEntry.of(branch, context))
            .toList();
    List<List<String>> rows =
        entries.stream()
            .map(
                each ->
                    List.of(
                        context.format(each.time()),
                        each.name().toString(),
                        "from "
                            + each.parent()
                            + each.mounts().stream()
                                .map(point -> ", on " + point)
                                .collect(Collectors.joining())))
            .toList();
    return report(context.terminal(), entries, () -> context.terminal().table(rows));
  }
}
