package io.vaultfs.command.meta;

import io.vaultfs.command.Terminal;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Metadata;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs meta get}. */
@Command(
    description = "Prints the value under a key.",
    footer = "  vaultfs meta get invoice.pdf status")
final class MetaGetCommand extends MetaCommand {
  @Parameters(index = "1", paramLabel = "KEY", description = "A key from 'meta list'.")
  private String key;

  @Override
  int run(Metadata metadata, VaultPath file, Terminal terminal) {
    String value = metadata.get(file, key);
    return report(terminal, value, value);
  }
}
