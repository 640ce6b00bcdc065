package io.vaultfs.command.status;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import picocli.CommandLine.Command;

/** {@code vaultfs sync}. */
@Command(
    description = "Returns when all that was written would survive a power cut.",
    footer = "  vaultfs sync ~/Vault")
final class SyncCommand extends PlaceCommand {
  @Override
  protected int run(Context context) {
    context.vault().vfs().sync();
    return report(
        context.terminal(), new Result(context.vault().durableCommit().number()), () -> {});
  }

  record Result(long commit) {}
}
