package io.vaultfs.command.history;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.When;
import io.vaultfs.restore.Restorer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code vaultfs restore}. */
@Command(
    description = {
      "Brings back a file or folder. With no option, undoes its deletion.",
      "What it overwrites stays in the history, and it deletes nothing."
    },
    footer = {"  vaultfs restore report.odt --version 3", "  vaultfs restore photos"})
final class RestoreCommand extends FileCommand {
  @Mixin private WhenOptions when;

  @Option(
      names = "--to",
      paramLabel = "PATH",
      description = "Put it here instead, in the same vault.")
  private @Nullable String to;

  @Override
  protected Needs needs() {
    return super.needs().paths(to).writing(true);
  }

  /** As with cp, a slash at the end asks for a file to go into a folder. */
  private VaultPath target(Context context, VaultPath from, When state) {
    if (to == null) {
      return from;
    }
    boolean intoFolder = to.endsWith("/") && !context.vault().restorer().isFolder(from, state);
    return intoFolder && !from.isRoot() ? context.path(to).resolve(from.name()) : context.path(to);
  }

  @Override
  protected int run(Context context) {
    VaultPath from = path(context);
    When state = when.resolve(context);
    Restorer.Restored restored =
        context
            .vault()
            .restorer()
            .restore(from, state, target(context, from, state), context.progress());
    String summary =
        restored.changed() == 0
            ? restored.path() + " is in that state already."
            : "Restored "
                + restored.path()
                + " ("
                + Terminal.count(restored.changed(), "item")
                + ").";
    return report(context.terminal(), restored, summary);
  }
}
