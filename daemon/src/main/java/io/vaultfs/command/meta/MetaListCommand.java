package io.vaultfs.command.meta;

import io.vaultfs.command.Terminal;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Metadata;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;

/** {@code vaultfs meta list}. */
@Command(
    description = "Prints all keys and values of a file or folder.",
    footer = "  vaultfs meta list invoice.pdf")
final class MetaListCommand extends MetaCommand {
  @Override
  int run(Metadata metadata, VaultPath file, Terminal terminal) {
    Map<String, String> values = metadata.list(file);
    List<String> lines =
        values.entrySet().stream().map(each -> each.getKey() + " = " + each.getValue()).toList();
    return report(terminal, values, () -> terminal.lines(lines));
  }
}
