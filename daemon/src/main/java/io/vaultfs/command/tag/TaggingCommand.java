package io.vaultfs.command.tag;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Tags;
import java.util.List;
import picocli.CommandLine.Parameters;

/** A command that changes the tags of some paths. */
abstract class TaggingCommand extends VaultCommand {
  @Parameters(
      index = "0",
      paramLabel = "TAG[,TAG]",
      description = "Tags, with commas between them.")
  private String tags;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "PATH",
      description = "Files or folders.")
  private List<String> arguments;

  /** Returns how many paths it changed. */
  abstract long change(Tags vaultTags, List<String> names, List<VaultPath> paths);

  @Override
  protected final void checkUsage() {
    if (names().contains("")) {
      throw new UsageException("'" + tags + "' has an empty tag; leave out the comma");
    }
  }

  @Override
  protected Needs needs() {
    return super.needs().paths(arguments.toArray(String[]::new)).followingLinks().writing(true);
  }

  @Override
  protected final int run(Context context) {
    List<VaultPath> paths = arguments.stream().map(context::path).toList();
    long changed = change(context.vault().tags(), names(), paths);
    return report(context.terminal(), new Result(changed), () -> {});
  }

  /** A quoted or escaped comma is kept, so that the tag is refused and not split. */
  private List<String> names() {
    return tags.matches("\".*\"")
        ? List.of(tags.substring(1, tags.length() - 1))
        : List.of(tags.split("(?<!\\\\),", -1));
  }

  record Result(long changed) {}
}
