package io.vaultfs.command.tag;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Tags;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code vaultfs tag remove}. */
@Command(
    description = "Takes tags off files and folders.",
    footer = "  vaultfs tag remove urgent invoice.pdf")
final class TagRemoveCommand extends TaggingCommand {
  @Override
  long change(Tags tags, List<String> names, List<VaultPath> paths) {
    return tags.remove(names, paths);
  }
}
