package io.vaultfs.command.tag;

import io.vaultfs.command.UsageException;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Colors;
import io.vaultfs.tags.Tag;
import io.vaultfs.tags.Tags;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code vaultfs tag add}. */
@Command(
    description = "Tags files and folders.",
    footer = "  vaultfs tag add 'tax 2026,urgent' invoice.pdf receipts")
final class TagAddCommand extends TaggingCommand {
  @Option(names = "--color", paramLabel = "COLOR", description = "Also give the tags a colour.")
  private @Nullable String color;

  @Override
  long change(Tags tags, List<String> names, List<VaultPath> paths) {
    names.forEach(name -> UsageException.check(() -> Tag.checkName(name)));
    Optional<String> checked =
        Optional.ofNullable(color).map(text -> UsageException.check(() -> Colors.check(text)));
    long changed = tags.add(names, paths);
    checked.ifPresent(value -> names.forEach(name -> tags.color(name, value)));
    return changed;
  }
}
