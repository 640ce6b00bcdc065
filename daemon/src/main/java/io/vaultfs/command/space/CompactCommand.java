package io.vaultfs.command.space;

import io.vaultfs.maintenance.Collected;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.support.Progress;
import picocli.CommandLine.Command;

/** {@code vaultfs compact}. */
@Command(
    description = "Like gc, down to the last byte, and shrinks the metadata too.",
    footer = "  vaultfs compact")
final class CompactCommand extends CollectingCommand {
  @Override
  Collected collect(Maintenance maintenance, boolean dryRun, Progress progress) {
    return maintenance.compact(dryRun, progress);
  }
}
