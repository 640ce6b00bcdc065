package io.vaultfs.command.branch;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.History;
import io.vaultfs.history.When;
import io.vaultfs.restore.Restorer;
import io.vaultfs.text.TimeText;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs clone}. */
@Command(
    description = "Makes a writable copy of a file or folder in one step, with no content copied.",
    footer = {
      "  vaultfs clone project project-copy",
      "  vaultfs clone .vault/snapshots/monday/project project-then"
    })
final class CloneCommand extends VaultCommand {
  @Parameters(
      index = "0",
      paramLabel = "SRC",
      description = "A live path, or one in .vault/snapshots or .vault/at.")
  private String source;

  @Parameters(
      index = "1",
      paramLabel = "DST",
      description = "A new name, or a folder to put it in.")
  private String target;

  @Option(
      names = "--snapshot",
      paramLabel = "NAME",
      description = "Take SRC as it is in a snapshot.")
  private @Nullable String snapshot;

  @Override
  protected Needs needs() {
    return super.needs().paths(source, target).writing(true);
  }

  @Override
  protected int run(Context context) {
    History history = context.history();
    List<Name> names = context.pathOrView(source).names();
    String view = names.size() < 3 ? "" : new VaultPath(names.subList(0, 2)).toString();
    When.AsOf state =
        switch (view) {
          case "/.vault/snapshots" -> history.snapshot(names.get(2).toString());
          case "/.vault/at" ->
              history.at(
                  TimeText.parse(names.get(2).toString(), Instant.now(), context.zone()),
                  context.zone());
          default -> null;
        };
    if (state != null && snapshot != null) {
      throw new UsageException(
          "SRC is in " + view + " already; leave out --snapshot, or name the live path");
    }
    VaultPath from =
        state == null ? context.path(source) : new VaultPath(names.subList(3, names.size()));
    if (target.endsWith("/") && !history.isLive(context.path(target))) {
      throw new VfsException(
          Reason.NOT_FOUND,
          "the folder "
              + context.path(target)
              + " does not exist; make it, or leave out the slash");
    }
    Restorer.Restored cloned =
        context
            .vault()
            .restorer()
            .cloneTo(
                from,
                snapshot == null ? state : history.snapshot(snapshot),
                context.path(target),
                context.progress());
    return report(
        context.terminal(),
        cloned,
        "Cloned to " + cloned.path() + " (" + Terminal.count(cloned.changed(), "item") + ").");
  }
}
