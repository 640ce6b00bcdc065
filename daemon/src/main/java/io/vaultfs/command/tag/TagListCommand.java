package io.vaultfs.command.tag;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.StyledLine;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Colors;
import io.vaultfs.tags.Tag;
import io.vaultfs.tags.Tags;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs tag list}. */
@Command(
    description = "Lists the tags of a file or folder, or all tags of the vault.",
    footer = "  vaultfs tag list invoice.pdf")
final class TagListCommand extends VaultCommand {
  @Parameters(arity = "0..1", paramLabel = "PATH", description = "Default: all tags.")
  private @Nullable String path;

  @Override
  protected Needs needs() {
    return super.needs().paths(path).followingLinks();
  }

  @Override
  protected int run(Context context) {
    Tags all = context.vault().tags();
    VaultPath place = path == null ? VaultPath.ROOT : context.path(path);
    // The mount point is a way to name the vault, unless it has tags of its own.
    boolean ofVault = path == null || (place.isRoot() && all.of(place).isEmpty());
    List<Tag> tags = ofVault ? all.list() : all.of(place).stream().map(all::describe).toList();
    return report(context.terminal(), tags, () -> print(tags, ofVault, context.terminal()));
  }

  private static void print(List<Tag> tags, boolean withCounts, Terminal terminal) {
    int width = tags.stream().mapToInt(tag -> Long.toString(tag.files()).length()).max().orElse(1);
    for (Tag tag : tags) {
      String color = tag.color();
      StyledLine line = terminal.styled();
      if (withCounts) {
        line.plain(String.format("%" + width + "d  ", tag.files()));
      }
      if (color == null) {
        line.plain(tag.name());
      } else {
        line.colored(tag.name(), Colors.rgb(color)).faint(withCounts ? "  (" + color + ")" : "");
      }
      line.print();
    }
  }
}
