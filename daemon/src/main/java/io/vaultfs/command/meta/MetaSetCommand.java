package io.vaultfs.command.meta;

import io.vaultfs.command.FreeText;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Metadata;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs meta set}. */
@Command(
    description = "Gives a file or folder a value under a key.",
    footer = "  vaultfs meta set invoice.pdf status paid")
final class MetaSetCommand extends MetaCommand implements FreeText {
  @Parameters(
      index = "1",
      paramLabel = "KEY",
      description = "It is stored as the attribute user.KEY.")
  private String key;

  @Parameters(index = "2", paramLabel = "VALUE", description = "Up to 64 KiB.")
  private String value;

  @Override
  protected Needs needs() {
    return super.needs().writing(true);
  }

  @Override
  int run(Metadata metadata, VaultPath file, Terminal terminal) {
    metadata.set(file, key, value);
    return report(terminal, Map.of(key, value), () -> {});
  }
}
