package io.vaultfs.command.tag;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.tags.Tag;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs tag rename}. */
@Command(
    description = "Renames a tag on every file, or joins it with another.",
    footer = "  vaultfs tag rename todo 'to do'")
final class TagRenameCommand extends VaultCommand {
  @Parameters(index = "0", paramLabel = "OLD", description = "A tag.")
  private String from;

  @Parameters(index = "1", paramLabel = "NEW", description = "Its new name.")
  private String to;

  @Override
  protected Needs needs() {
    return super.needs().writing(true);
  }

  @Override
  protected int run(Context context) {
    String name = UsageException.check(() -> Tag.checkName(to));
    long changed = context.vault().tags().rename(from, name);
    return report(
        context.terminal(),
        new TaggingCommand.Result(changed),
        "Renamed '" + from + "' to '" + name + "' on " + Terminal.count(changed, "file") + ".");
  }
}
