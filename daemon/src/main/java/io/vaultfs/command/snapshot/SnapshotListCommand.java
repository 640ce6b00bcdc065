package io.vaultfs.command.snapshot;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code vaultfs snapshot list}. */
@Command(description = "Lists the snapshots, oldest first.", footer = "  vaultfs snapshot list")
final class SnapshotListCommand extends PlaceCommand {
  @Override
  protected int run(Context context) {
    List<SnapshotEntry> entries =
        context.history().snapshots().list().stream().map(SnapshotEntry::of).toList();
    List<List<String>> rows =
        entries.stream()
            .map(each -> List.of(context.format(each.time()), each.name().toString()))
            .toList();
    return report(context.terminal(), entries, () -> context.terminal().table(rows));
  }
}
