package io.vaultfs.command.tag;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.tags.Tags;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code vaultfs tag delete}. */
@Command(
    description = "Takes a tag off every file, and forgets its colour. The files stay.",
    footer = "  vaultfs tag delete draft")
final class TagDeleteCommand extends VaultCommand {
  @Parameters(paramLabel = "TAG", description = "A tag.")
  private String name;

  @Mixin private Confirmation confirmation;

  @Override
  protected Needs needs() {
    return super.needs().writing(!confirmation.isDryRun());
  }

  @Override
  protected int run(Context context) {
    Tags tags = context.vault().tags();
    long planned = tags.describe(name).files();
    // Files may be tagged while the question stands.
    for (long agreed = 0; planned > agreed; planned = tags.describe(name).files()) {
      confirmation.require(
          context.terminal(), "take '" + name + "' off " + Terminal.count(planned, "file"));
      agreed = planned;
    }
    long changed = confirmation.isDryRun() ? planned : tags.delete(name);
    String summary =
        (confirmation.isDryRun() ? "Would take '" : "Took '")
            + name
            + "' off "
            + Terminal.count(changed, "file")
            + ".";
    return report(context.terminal(), new TaggingCommand.Result(changed), summary);
  }
}
