package io.vaultfs.command.search;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import picocli.CommandLine.Command;

/** {@code vaultfs index wait}. */
@Command(
    description = "Returns when all that has been saved can be found.",
    footer = "  vaultfs index wait")
final class IndexWaitCommand extends PlaceCommand {
  @Override
  protected int run(Context context) {
    context.index().awaitCaughtUp(context.progress());
    return report(context.terminal(), context.index().status(), () -> {});
  }
}
