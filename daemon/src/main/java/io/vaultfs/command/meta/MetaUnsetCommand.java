package io.vaultfs.command.meta;

import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Metadata;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs meta unset}. */
@Command(
    description = "Removes a key and its value.",
    footer = "  vaultfs meta unset invoice.pdf status")
final class MetaUnsetCommand extends MetaCommand {
  @Parameters(index = "1", paramLabel = "KEY", description = "A key from 'meta list'.")
  private String key;

  @Override
  protected Needs needs() {
    return super.needs().writing(true);
  }

  @Override
  int run(Metadata metadata, VaultPath file, Terminal terminal) {
    return report(terminal, Map.of(key, metadata.unset(file, key)), () -> {});
  }
}
