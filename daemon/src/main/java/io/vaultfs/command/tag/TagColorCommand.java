package io.vaultfs.command.tag;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.tags.Colors;
import io.vaultfs.tags.Tag;
import io.vaultfs.tags.Tags;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs tag color}. */
@Command(
    description = "Shows or sets the colour of a tag.",
    footer = "  vaultfs tag color urgent red")
final class TagColorCommand extends VaultCommand {
  @Parameters(index = "0", paramLabel = "TAG", description = "A tag, in use or not.")
  private String name;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "COLOR",
      description = "A name such as red, '#rrggbb', or none.")
  private @Nullable String color;

  @Override
  protected Needs needs() {
    return super.needs().writing(color != null);
  }

  @Override
  protected int run(Context context) {
    Tags tags = context.vault().tags();
    String wanted = color;
    if (wanted != null) {
      tags.color(
          name,
          wanted.equalsIgnoreCase("none")
              ? null
              : UsageException.check(() -> Colors.check(wanted)));
    }
    Tag tag = tags.describe(name);
    List<String> shown =
        wanted == null ? List.of(Objects.requireNonNullElse(tag.color(), "none")) : List.of();
    return report(context.terminal(), tag, () -> context.terminal().lines(shown));
  }
}
