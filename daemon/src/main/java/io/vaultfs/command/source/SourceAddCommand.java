package io.vaultfs.command.source;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.source.Source;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs source add}. */
@Command(
    description =
        "Registers an outside folder or bucket, for 'source sync' to bring into the vault.",
    footer = "  vaultfs source add camera /media/card/DCIM photos")
final class SourceAddCommand extends VaultCommand {
  private static final String SOURCE = "source";

  @Parameters(index = "0", paramLabel = "NAME", description = "What to call it.")
  private String name;

  @Parameters(
      index = "1",
      paramLabel = "URI",
      description = "A folder, as a path or with file://, or s3://BUCKET/PREFIX.")
  private String address;

  @Parameters(
      index = "2",
      paramLabel = "DIR",
      description = "The folder of the vault that it goes into.")
  private String folder;

  private boolean isPath() {
    return !address.matches("(?s)[a-zA-Z][\\w+.-]*://.*");
  }

  @Override
  protected Needs needs() {
    Needs needs = super.needs().paths(folder).writing(true);
    return isPath() ? needs.hostPath(SOURCE, () -> address) : needs;
  }

  @Override
  protected int run(Context context) {
    context.requireMainTree("source add");
    Source source =
        context
            .vault()
            .sources()
            .add(
                name,
                isPath() ? context.hostPath(SOURCE).toString() : address,
                context.path(folder));
    return report(
        context.terminal(),
        SourceLine.of(source, context),
        "Added '" + name + "'; 'vaultfs source sync' brings it into " + source.folder() + ".");
  }
}
