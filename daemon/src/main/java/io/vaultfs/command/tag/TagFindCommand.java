package io.vaultfs.command.tag;

import io.vaultfs.command.Context;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Tags;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs tag find}. */
@Command(
    description = "Lists the files and folders whose tags match.",
    footer = "  vaultfs tag find 'work and not (draft or \"on hold\")'")
final class TagFindCommand extends VaultCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "EXPRESSION",
      description = "Tags with and, or, not, parentheses and quotes.")
  private List<String> words;

  @Override
  protected int run(Context context) {
    Tags tags = context.vault().tags();
    List<VaultPath> paths =
        tags.find(UsageException.check(() -> tags.expression(String.join(" ", words))));
    return report(
        context.terminal(),
        paths,
        () -> context.terminal().lines(paths.stream().map(VaultPath::toString).toList()));
  }
}
