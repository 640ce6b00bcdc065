package io.vaultfs.command.source;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.source.Source;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs source remove}. */
@Command(
    description = "Forgets a source. What it has brought in stays.",
    footer = "  vaultfs source remove camera")
final class SourceRemoveCommand extends VaultCommand {
  @Parameters(paramLabel = "NAME", description = "A source.")
  private String name;

  @Override
  protected Needs needs() {
    return super.needs().writing(true);
  }

  @Override
  protected int run(Context context) {
    Source source = context.vault().sources().remove(name, context.progress());
    return report(
        context.terminal(),
        SourceLine.of(source, context),
        "Removed '" + name + "'. Its files stay in " + source.folder() + ".");
  }
}
