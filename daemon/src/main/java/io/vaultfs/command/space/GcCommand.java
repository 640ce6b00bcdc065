package io.vaultfs.command.space;

import io.vaultfs.maintenance.Collected;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.support.Progress;
import picocli.CommandLine.Command;

/** {@code vaultfs gc}. */
@Command(description = "Frees content that no file and no history has.", footer = "  vaultfs gc")
final class GcCommand extends CollectingCommand {
  @Override
  Collected collect(Maintenance maintenance, boolean dryRun, Progress progress) {
    return maintenance.collect(dryRun, progress);
  }
}
