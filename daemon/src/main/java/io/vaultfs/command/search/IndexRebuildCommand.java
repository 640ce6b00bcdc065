package io.vaultfs.command.search;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.command.Terminal;
import io.vaultfs.search.index.IndexStatus;
import picocli.CommandLine.Command;

/** {@code vaultfs index rebuild}. */
@Command(
    description = "Makes the search index anew, and returns when it has caught up.",
    footer = "  vaultfs index rebuild")
final class IndexRebuildCommand extends PlaceCommand {
  @Override
  protected int run(Context context) {
    context.index().discard();
    context.index().awaitCaughtUp(context.progress());
    IndexStatus status = context.index().status();
    String summary = "Indexed " + Terminal.count(status.documents(), "document") + ".";
    return report(context.terminal(), status, summary);
  }
}
